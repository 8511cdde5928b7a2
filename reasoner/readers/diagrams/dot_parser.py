"""Parses DOT. Open subgraphs are kept in a list, so deep nesting needs no recursion.

pygraphviz cannot do this for us. It gives no line for a node or an edge, returns an HTML label as a
plain string, and unpacks `{...} -> {...}` with no limit. It reports every syntax error as "Invalid
Input", and passes over whatever follows the first graph without a word.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import NamedTuple

from reasoner.common.errors import InputError
from reasoner.readers.diagrams.diagram import Diagram, guess_warning, omission_warning
from reasoner.readers.files.limits import enforce, exceeded, limit

Attributes = dict[str, str]

# Subgraphs and defaults multiply what is written. These estimate the result's size in bytes.
_PER_EDGE, _PER_MEMBER, _PER_CHARACTER = 4096, 128, 32
_FREE_PER_CHARACTER = 2048
_KEYWORDS = {"strict", "graph", "digraph", "subgraph", "node", "edge"}
_TOKEN = re.compile(
    r"""(?P<gap> [ \t\r\n\f\v\ufeff]+ | //.* | \#.* | /\*(?s:.*?)\*/ )
      | (?P<sign> -> | -- | [{}\[\];,:=+] )
      | (?P<word> [A-Za-z_\x80-\U0010ffff][A-Za-z_0-9\x80-\U0010ffff]* )
      | (?P<numeral> -?(?: \.[0-9]+ | [0-9]+(?:\.[0-9]*)? ) )
      | (?P<quoted> "(?:[^"\\]++|\\(?s:.))*+" )
    """,
    re.VERBOSE,
)
_ANGLE = re.compile("[<>]")
_ESCAPE = re.compile(r'\\(")|\\\n|(\\.)')
"""An escaped quote loses its backslash, an escaped line break goes, and other escapes stay."""
_RUNS_ON = re.compile(r"[\w.]{1,40}")
_READ = {"label", "xlabel", "shape", "style", "key"}
_READ |= {"dir", "arrowhead", "arrowtail", "lhead", "ltail"}

_SPLIT = guess_warning(
    "a name that starts with a number is read as two names, as Graphviz does",
    "Put it in double quotes.",
)
_FURTHER = omission_warning("only the first graph is read", "Give each graph a file of its own.")


class Node(NamedTuple):
    """A node, with its rank and its line at its first mention."""

    number: int
    line: int
    attributes: Attributes


class Arc(NamedTuple):
    """An edge from `tail` to `head`, with the line of its statement."""

    line: int
    tail: str
    head: str
    attributes: Attributes


class _Subgraph:
    """A subgraph, which may be opened several times under one name."""

    def __init__(self) -> None:
        self.own_defaults: dict[str, Attributes] = {"node": {}, "edge": {}}
        self.named: dict[str, _Subgraph] = {}
        self.spans: list[range] = []
        """For each time that it was opened, the graph's mentions of nodes until it was closed."""


_Operand = _Subgraph | list[str]


class Graph:
    """A DOT graph under construction, with a limit on the size that it unpacks to."""

    def __init__(self, file: str, size: int, is_directed: bool, is_strict: bool) -> None:
        self.file, self.is_directed, self.is_strict = file, is_directed, is_strict
        self.nodes: dict[str, Node] = {}
        self.arcs: list[Arc] = []
        self.mentions: list[str] = []
        self.clusters: dict[str, int] = {}
        """The line on which each cluster first opens."""
        self._keyed: dict[tuple[str, str, str | None], Arc] = {}
        """In a strict graph, or under one key, an edge that is named again is the same edge."""
        self._allowance = limit("UNPACKED_BYTES") + _FREE_PER_CHARACTER * size

    def mention(self, id: str, line: int, defaults: Attributes) -> None:
        """Record a use of a node. Defaults apply to it only where it first appears."""
        self.mentions.append(id)
        if id not in self.nodes:
            self.nodes[id] = Node(len(self.nodes), line, {})
            self.describe(id, line, defaults)

    def describe(self, id: str, line: int, attributes: Attributes) -> None:
        """Set some attributes of a node."""
        self._spend(_PER_CHARACTER * sum(map(len, attributes.values())), line)
        self.nodes[id].attributes.update(attributes)

    def join(self, chain: list[_Operand], line: int, defaults: Attributes, own: Attributes) -> None:
        """Add an edge from each node of each operand to each node of the next."""
        attributes = defaults | own
        each = _PER_EDGE + _PER_CHARACTER * sum(map(len, attributes.values()))
        key = "" if self.is_strict else own.get("key")
        for tails, heads in pairwise(self._members(one, line) for one in chain):
            names = sum(map(len, tails)) * len(heads) + sum(map(len, heads)) * len(tails)
            self._spend(each * len(tails) * len(heads) + _PER_CHARACTER * names, line)
            for tail, head in product(tails, heads):
                earlier = self._keyed.get((tail, head, key))
                if not earlier and not self.is_directed:
                    earlier = self._keyed.get((head, tail, key))
                if earlier:
                    earlier.attributes.update(own)
                    continue
                self.arcs.append(Arc(line, tail, head, attributes.copy()))
                if key is not None:
                    self._keyed[tail, head, key] = self.arcs[-1]

    def _members(self, operand: _Operand, line: int) -> list[str]:
        if isinstance(operand, list):
            return operand
        self._spend(_PER_MEMBER * sum(len(span) + 1 for span in operand.spans), line)
        members = {self.mentions[at] for span in operand.spans for at in span}
        return sorted(members, key=lambda id: self.nodes[id].number)

    def _spend(self, size: int, line: int) -> None:
        self._allowance -= size
        if self._allowance < 0:
            what = "the size in bytes that its subgraphs and defaults unpack to"
            raise exceeded("UNPACKED_BYTES", f"{self.file}, line {line}", what)


class Html(str):
    """A string that stood between angle brackets."""


class _Token(NamedTuple):
    kind: str
    """A keyword in lower case, a sign, `id` or `end`."""
    text: str
    line: int
    runs_into: str = ""
    """What follows a numeral with no blank, as in `12V`. DOT takes that for another word."""


def _tokens(text: str, name: str) -> Iterator[_Token]:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    start, line = 0, 1
    while start < len(text):
        if match := _TOKEN.match(text, start):
            end = match.end()
            word, group = match[0], match.lastgroup
            if group == "quoted":
                yield _Token("id", _ESCAPE.sub(r"\1\2", word[1:-1]), line)
            elif group == "numeral":
                rest = _RUNS_ON.match(text, end)
                yield _Token("id", word, line, rest[0] if rest else "")
            elif group != "gap":
                is_fixed = group == "sign" or word.lower() in _KEYWORDS
                yield _Token(word.lower() if is_fixed else "id", word, line)
        elif text[start] == "<":
            end = _end_of_html(text, start, f"{name}, line {line}")
            yield _Token("id", Html(text[start + 1 : end - 1]), line)
        elif text.startswith(('"', "/*"), start):
            raise InputError(f"{name}, line {line}: a string or a comment never ends. Close it.")
        else:
            raise InputError(
                f"{name}, line {line}: {text[start]!r} has no meaning here in DOT. "
                "If it is part of a name, put the name in double quotes."
            )
        line += text.count("\n", start, end)
        start = end
    yield _Token("end", "", line)


def _end_of_html(text: str, start: int, place: str) -> int:
    depth = 0
    for angle in _ANGLE.finditer(text, start):
        depth += 1 if angle[0] == "<" else -1
        if not depth:
            return angle.end()
    raise InputError(f"{place}: an HTML string never ends. Give each < its >.")


@dataclass
class _Body:
    """The state of the statements between one pair of braces."""

    subgraph: _Subgraph
    defaults: dict[str, Attributes]
    first_mention: int
    chain: list[_Operand] = field(default_factory=list)
    """The operands so far of the statement that is being read."""
    line: int = 0
    """Where that statement starts."""


class DotParser:
    """Reads the first graph of a DOT text, and records its guesses as remarks on a diagram."""

    def __init__(self, text: str, diagram: Diagram) -> None:
        self.diagram = diagram
        self.tokens = _tokens(text, diagram.where)
        self.next = next(self.tokens)
        is_strict, is_directed = bool(self._accept("strict")), bool(self._accept("digraph"))
        if not is_directed:
            self._expect("graph", "graph or digraph")
        if self.next.kind == "id":
            self._id()
        self._expect("{", "{")
        self.graph = Graph(diagram.where, len(text), is_directed, is_strict)
        self.bodies = [_Body(_Subgraph(), {"node": {}, "edge": {}}, 0)]

    def parse(self) -> Graph:
        """Return the graph, or raise an InputError with the line of the first mistake."""
        while self.bodies:
            body = self.bodies[-1]
            if body.chain:
                self._continue_statement(body)
            elif self._accept("}"):
                self.bodies.pop()
                body.subgraph.spans.append(range(body.first_mention, len(self.graph.mentions)))
                if self.bodies:
                    self.bodies[-1].chain.append(body.subgraph)
            elif not self._accept(";"):
                self._start_statement(body)
        self._accept(";")
        if self.next.kind in ("strict", "graph", "digraph"):
            self.diagram.remark(_FURTHER, f"line {self.next.line}", "the rest is left out")
        elif self.next.kind != "end":
            raise self._unexpected("nothing after the graph's last }")
        return self.graph

    def _start_statement(self, body: _Body) -> None:
        body.line = self.next.line
        if keyword := self._accept("graph", "node", "edge"):
            kind = keyword.kind
            if self.next.kind != "[":
                raise self._unexpected(f"[ after the keyword {kind}")
            attributes = self._attributes()
            if kind != "graph":
                body.defaults[kind].update(attributes)
                body.subgraph.own_defaults[kind].update(attributes)
        elif self.next.kind in ("subgraph", "{"):
            self._open(body)
        else:
            id = self._id("a statement or }")
            if self._accept("="):
                self._id("a value")
            else:
                self._nodes(body, id)

    def _continue_statement(self, body: _Body) -> None:
        if self.next.kind in ("->", "--"):
            sign, kind = ("->", "digraph") if self.graph.is_directed else ("--", "graph")
            self._expect(sign, f"{sign} in a {kind}")
            if self.next.kind in ("subgraph", "{"):
                self._open(body)
            else:
                self._nodes(body, self._id("a node or a subgraph"))
            return
        chain, attributes = body.chain, self._attributes()
        body.chain = []
        if len(chain) > 1:
            self.graph.join(chain, body.line, body.defaults["edge"], attributes)
        elif isinstance(chain[0], list):
            for id in chain[0]:
                self.graph.describe(id, body.line, attributes)

    def _nodes(self, body: _Body, first: str) -> None:
        """Read a list of nodes, which Graphviz accepts with commas between them."""
        ids = [first]
        while True:
            self.graph.mention(ids[-1], body.line, body.defaults["node"])
            while self._accept(":"):
                self._id("a port")
            if not self._accept(","):
                break
            ids.append(self._id("a node"))
        body.chain.append(ids)

    def _open(self, outer: _Body) -> None:
        line, subgraph = self.next.line, _Subgraph()
        if self._accept("subgraph") and self.next.kind == "id":
            name = self._id()
            subgraph = outer.subgraph.named.setdefault(name, subgraph)
            if name.lower().startswith("cluster"):
                self.graph.clusters.setdefault(name, line)
        self._expect("{", "{")
        defaults = {kind: outer.defaults[kind] | own for kind, own in subgraph.own_defaults.items()}
        self.bodies.append(_Body(subgraph, defaults, len(self.graph.mentions)))
        place = self.diagram.place(f"line {line}")
        enforce("NESTING", len(self.bodies), place, "the nesting of subgraphs")

    def _attributes(self) -> Attributes:
        found = {}
        while self._accept("["):
            while not self._accept("]"):
                key = self._id("an attribute or ]")
                self._expect("=", f"= after {key[:40]!r}")
                value = self._id("a value")
                if key in _READ:
                    found[key] = value
                self._accept(",", ";")
        return found

    def _id(self, what: str = "a name") -> str:
        token = self._expect("id", what)
        if token.runs_into:
            self.diagram.remark(_SPLIT, f"line {token.line}", token.text + token.runs_into)
        parts = [token.text]
        while self._accept("+"):
            parts.append(self._expect("id", "a string after +").text)
        return "".join(parts) if len(parts) > 1 else token.text

    def _accept(self, *kinds: str) -> _Token | None:
        """Take and return the next token, if it is of one of these kinds."""
        if self.next.kind not in kinds:
            return None
        token, self.next = self.next, next(self.tokens, self.next)
        return token

    def _expect(self, kind: str, what: str) -> _Token:
        if token := self._accept(kind):
            return token
        raise self._unexpected(what)

    def _unexpected(self, what: str) -> InputError:
        token = self.next
        found = "the file ends" if token.kind == "end" else f"there is {token.text[:40]!r}"
        return InputError(
            f"{self.diagram.where}, line {token.line}: DOT needs {what}, but {found}. "
            "Correct it, and check that the file is whole."
        )
