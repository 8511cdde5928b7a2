"""The graph, with everything that is implied written out."""

from reasoner.analysis.commands.registry import Command
from reasoner.analysis.setup.loaded import LoadedModel
from reasoner.common.options.groups import Running
from reasoner.common.scope import Scope


class Conversion:
    """A model that is to be written. The report does the work, as that depends on the format."""

    scope = Scope()

    def __init__(self, loaded: LoadedModel) -> None:
        self.loaded, self.findings = loaded, loaded.findings


def _convert(loaded: LoadedModel, options: Running) -> Conversion:
    return Conversion(loaded)


COMMAND = Command(
    "Write the model as a graph in any RDF syntax, or as a connection table.",
    [
        "convert examples/engine.csv -o engine.ttl",
        "convert examples/lighting.drawio -o lighting.xlsx",
    ],
    Running,
    _convert,
)
