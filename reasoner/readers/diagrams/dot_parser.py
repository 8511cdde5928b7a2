"""The grammar of DOT. Open subgraphs are kept in a list, so deep nesting needs no recursion."""

from dataclasses import dataclass, field

from reasoner.common.errors import InputError
from reasoner.readers.diagrams.dot_graph import Attributes, Graph, Operand, Subgraph
from reasoner.readers.diagrams.dot_tokens import Token, tokens
from reasoner.readers.diagrams.remarks import Remark, Remarks
from reasoner.readers.files.limits import enforce

_READ = {"label", "xlabel", "shape", "style", "key"}
_READ |= {"dir", "arrowhead", "arrowtail", "lhead", "ltail"}

_SPLIT = Remark(
    "import-guessed",
    "warning",
    "a name that starts with a number is read as two names, as Graphviz does",
    "Put it in double quotes.",
)
_FURTHER = Remark(
    "left-out", "warning", "only the first graph is read", "Give each graph a file of its own."
)


@dataclass
class _Body:
    """What stands between a pair of braces."""

    subgraph: Subgraph
    defaults: dict[str, Attributes]
    first_mention: int
    chain: list[Operand] = field(default_factory=list)
    """The operands so far of the statement that is being read."""
    line: int = 0
    """Where that statement starts."""


class Parser:
    def __init__(self, text: str, remarks: Remarks) -> None:
        self.remarks = remarks
        self.tokens = tokens(text, remarks.where)
        self.next = next(self.tokens)
        is_strict = self._accept("strict")
        is_directed = self._accept("digraph")
        if not is_directed:
            self._expect("graph", "graph or digraph")
        if self.next.kind == "id":
            self._id()
        self._expect("{", "{")
        self.graph = Graph(remarks.where, len(text), is_directed, is_strict)
        self.bodies = [_Body(Subgraph(), {"node": {}, "edge": {}}, 0)]

    def parse(self) -> Graph:
        while self.bodies:
            body = self.bodies[-1]
            if body.chain:
                self._continue_statement(body)
            elif self._accept("}"):
                self._close()
            elif not self._accept(";"):
                self._start_statement(body)
        self._accept(";")
        if self.next.kind in ("strict", "graph", "digraph"):
            self.remarks.add(_FURTHER, f"line {self.next.line}", "the rest is left out")
        elif self.next.kind != "end":
            raise self._unexpected("nothing after the graph's last }")
        return self.graph

    def _start_statement(self, body: _Body) -> None:
        body.line = self.next.line
        if self.next.kind in ("graph", "node", "edge"):
            kind = self._take().kind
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
        """Graphviz accepts several, with commas between them."""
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
        line, subgraph = self.next.line, Subgraph()
        if self._accept("subgraph") and self.next.kind == "id":
            name = self._id()
            subgraph = outer.subgraph.named.setdefault(name, subgraph)
            if name.lower().startswith("cluster"):
                self.graph.clusters.setdefault(name, line)
        self._expect("{", "{")
        defaults = {kind: outer.defaults[kind] | own for kind, own in subgraph.own_defaults.items()}
        self.bodies.append(_Body(subgraph, defaults, len(self.graph.mentions)))
        place = self.remarks.place(f"line {line}")
        enforce("NESTING", len(self.bodies), place, "the nesting of subgraphs")

    def _close(self) -> None:
        body = self.bodies.pop()
        body.subgraph.spans.append(range(body.first_mention, len(self.graph.mentions)))
        if self.bodies:
            self.bodies[-1].chain.append(body.subgraph)

    def _attributes(self) -> Attributes:
        found = {}
        while self._accept("["):
            while not self._accept("]"):
                key = self._id("an attribute or ]")
                self._expect("=", f"= after {key[:40]!r}")
                value = self._id("a value")
                if key in _READ:
                    found[key] = value
                if self.next.kind in (",", ";"):
                    self._take()
        return found

    def _id(self, what: str = "a name") -> str:
        token = self._expect("id", what)
        if token.runs_into:
            self.remarks.add(_SPLIT, f"line {token.line}", token.text + token.runs_into)
        parts = [token.text]
        while self._accept("+"):
            parts.append(self._expect("id", "a string after +").text)
        return "".join(parts) if len(parts) > 1 else token.text

    def _take(self) -> Token:
        token, self.next = self.next, next(self.tokens, self.next)
        return token

    def _accept(self, kind: str) -> bool:
        is_next = self.next.kind == kind
        if is_next:
            self._take()
        return is_next

    def _expect(self, kind: str, what: str) -> Token:
        if self.next.kind != kind:
            raise self._unexpected(what)
        return self._take()

    def _unexpected(self, what: str) -> InputError:
        token = self.next
        found = "the file ends" if token.kind == "end" else f"there is {token.text[:40]!r}"
        return InputError(
            f"{self.remarks.where}, line {token.line}: DOT needs {what}, but {found}. "
            "Correct it, and check that the file is whole."
        )
