"""SysML v2, in its textual notation."""

import re
from collections.abc import Sequence

from reasoner.readers.content import Content
from reasoner.readers.stated.model import StatedModel

_GAP = r"(?:\s|//\*(?s:.*?)\*/|//.*|/\*(?s:.*?)\*/)"
_NAME = r"(?:\w++|'[^'\n]*+')"
_KEYWORD = (
    "(?:package|part|port|item|attribute|interface|connection|action|state|requirement|enum|flow"
    r"|constraint|calc|metadata|occurrence|allocation|analysis|view|use\s+case|alias)"
)
_START = rf"""(?x)
    (?: {_GAP} | (?:doc|comment)(?=\s*/\*) )*+
    (?: (?:public|private|protected|standard|library|abstract|variation|individual|\#\w+) \s+ )*+
    (?: import \s+ (?:all\s+)? {_NAME} \s* (?:::|;)
      | {_KEYWORD} {_GAP}++ (?:def\s+)? (?:<{_NAME}>\s*)? {_NAME}? {_GAP}*+
        (?: \{{ | :[\s>\w'~] | \[[\d*] | (?:specializes|subsets|for)\s+{_NAME}
          | ;[ \t]*(?:[\r\n]|/[/*]|\Z|{_KEYWORD}\s+{_NAME}) )
    )"""


def recognises(content: Content) -> bool:
    """Return whether the text opens with a SysML v2 declaration or import."""
    if content.is_turtle:
        return False
    # An unclosed `//*` is passed over, so that the parser can report it.
    closed, end, rest = content.text[: 2**20].rpartition("*/")
    return bool(re.match(_START, closed + end + rest.replace("//*", "// ")))


def read(contents: Sequence[Content]) -> StatedModel:
    """Return one topology for all the files, since each may use the definitions of another."""
    from reasoner.readers.architectures.remarks import Remarks
    from reasoner.readers.architectures.sysml_declarations import declarations
    from reasoner.readers.architectures.sysml_instances import Assembly
    from reasoner.readers.architectures.sysml_scope import chosen_root
    from reasoner.readers.architectures.sysml_topology import Routes

    model, remarks = StatedModel(), Remarks()
    file = ", ".join(content.name for content in contents)
    root = chosen_root(declarations(contents), contents[0].options.scope, file, remarks)
    routes = Routes(Assembly(root, remarks), file)
    model.topologies.append(routes.topology())
    model.accounts.append(routes.account())
    contents[0].findings += remarks.findings()
    return model
