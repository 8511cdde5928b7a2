"""A Capella project, library or fragment."""

from collections.abc import Sequence

from reasoner.readers.content import Content
from reasoner.readers.stated.model import StatedModel

_NAMESPACE = "polarsys.org/capella/"


def recognises(content: Content) -> bool:
    """Return whether the content is XML in one of Capella's namespaces."""
    root = content.root
    if root is None:
        return False
    return _NAMESPACE in (content.xml[: 2**14] if root.tag == "XMI" else root.namespace)


def read(contents: Sequence[Content]) -> StatedModel:
    """Return one topology for each project. Libraries and fragments only serve its links."""
    from reasoner.readers.architectures.capella_files import Project
    from reasoner.readers.architectures.capella_topology import FunctionalArchitecture

    def rooted(tag: str) -> list[Content]:
        return [one for one in contents if one.root and one.root.tag == tag]

    model = StatedModel()
    mains = rooted("Project") or rooted("Library")[:1] or contents[:1]
    for content in mains:
        project = Project(content, [one for one in contents if one not in mains])
        functions = FunctionalArchitecture(project, content.options.scope)
        model.topologies.append(functions.topology())
        model.accounts.append(functions.account())
        model.origins += [one for one in project.origins if one not in model.origins]
        content.findings += project.remarks.findings()
    return model
