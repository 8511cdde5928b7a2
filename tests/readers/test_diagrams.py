"""draw.io, DOT and GraphML: against Graphviz, against known answers, and with damaged input."""

import base64
import random
import struct
import zlib
from contextlib import suppress
from urllib.parse import quote
from xml.sax.saxutils import quoteattr

import pytest
from hypothesis import given

from reasoner.common.errors import InputError, UsageError
from reasoner.common.options.groups import Reading
from reasoner.readers.content import Content
from reasoner.readers.diagrams import dot, drawio, graphml
from reasoner.readers.files.source import Origin, Source
from tests.support import EXAMPLES, cli_json, findings, public_data
from tests.support.systems import seeds

LIGHTING = EXAMPLES / "lighting.drawio"


def content_of(data, **options):
    data = data if isinstance(data, bytes) else data.encode()
    return Content(Source(Origin("model", ""), data), Reading(**options), [])


class Read:
    def __init__(self, reader, data, **options):
        content = content_of(data, **options)
        assert reader.recognises(content)
        model = reader.read([content])
        (self.topology,), (self.account,) = model.topologies, model.accounts
        self.findings = content.findings
        self.labels = {block.name: block.label for block in self.topology.blocks}
        self.edges = [
            f"{edge.source} {'=' if edge.is_two_way else '>'} {edge.target}"
            + (f": {edge.name}" if edge.name else "")
            for edge in self.topology.edges
        ]

    def says(self, code, severity, words):
        return any(
            (one.code, one.severity) == (code, severity)
            and words in one.message
            and one.message.startswith(one.places[0])
            for one in self.findings
        )


def box(id, x=0, y=0, width=80, height=40, label=None, style="", parent="1", more=""):
    return (
        f'<mxCell id="{id}" value={quoteattr(id if label is None else label)} style="{style}" '
        f'vertex="1" parent="{parent}"><mxGeometry x="{x}" y="{y}" width="{width}" '
        f'height="{height}" {more} as="geometry"/></mxCell>'
    )


def edge(source, target, style="", parent="1"):
    """An end is the id of a cell, or a point."""
    ends, points = "", ""
    for key, end in (("source", source), ("target", target)):
        if isinstance(end, str):
            ends += f' {key}="{end}"'
        else:
            points += f'<mxPoint x="{end[0]}" y="{end[1]}" as="{key}Point"/>'
    return (
        f'<mxCell id="{source}-{target}" style="{style}" edge="1" parent="{parent}"{ends}>'
        f'<mxGeometry relative="1" as="geometry">{points}</mxGeometry></mxCell>'
    )


def page(*cells):
    layers = '<mxCell id="0"/><mxCell id="1" parent="0"/>'
    return f"<mxGraphModel><root>{layers}{''.join(cells)}</root></mxGraphModel>"


def mxfile(**pages):
    diagrams = (f'<diagram name="{name}">{text}</diagram>' for name, text in pages.items())
    return f"<mxfile>{''.join(diagrams)}</mxfile>"


def deflated(text):
    return zlib.compress(quote(text).encode(), wbits=-15)


def compressed(text):
    return base64.b64encode(deflated(text)).decode()


def svg(text):
    return (
        '<?xml version="1.0"?>\n<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd">\n'
        f'<svg xmlns="http://www.w3.org/2000/svg" content={quoteattr(text)}><g/></svg>'
    )


def png(kind, body):
    chunks = [(b"IHDR", bytes(13)), (kind, body), (b"IEND", b"")]
    return drawio.PNG_SIGNATURE + b"".join(
        struct.pack(">I4s", len(data), name) + data + struct.pack(">I", zlib.crc32(name + data))
        for name, data in chunks
    )


A, B, C = box("a"), box("b", 200), box("c", 400)
PAGE = page(box("a", label="Tänk + 5%"), B, edge("a", "b"))
FILE = mxfile(One=compressed(PAGE))
WRAPPINGS = {
    "bare": PAGE,
    "plain": mxfile(One=PAGE),
    "UTF-16": mxfile(One=PAGE).encode("utf-16"),
    "compressed": FILE,
    "SVG": svg(FILE),
    "SVG, URL-encoded": svg(quote(mxfile(One=PAGE))),
    "SVG, base64": svg(base64.b64encode(FILE.encode()).decode()),
    "tEXt": png(b"tEXt", b"mxfile\0" + quote(FILE).encode()),
    "zTXt": png(b"zTXt", b"mxGraphModel\0\0" + deflated(PAGE)),
    "zTXt, zlib": png(b"zTXt", b"mxfile\0\0" + zlib.compress(quote(FILE).encode())),
    "iTXt": png(b"iTXt", b"mxfile\0\0\0\0\0" + mxfile(One=PAGE).encode()),
}


@pytest.mark.parametrize("name", WRAPPINGS)
def test_every_wrapping_gives_the_same_diagram(name):
    read = Read(drawio, WRAPPINGS[name])
    assert (read.edges, read.findings, read.account.used) == (["Tänk + 5% > b"], [], 3)
    assert read.topology.took_scope


def test_several_pages_need_a_scope_unless_the_others_are_blank():
    two = mxfile(One=PAGE, Two=page(A, C, edge("c", "a")))
    for options in ({}, {"scope": "Three"}):
        with pytest.raises(UsageError, match="--scope: 'One', 'Two'"):
            Read(drawio, two, **options)
    read = Read(drawio, two, scope="two")
    assert read.edges == ["c > a"] and read.says("left-out", "note", "Left out: One")
    assert len(Read(drawio, mxfile(Blank=page(), One=PAGE)).edges) == 1


@pytest.mark.parametrize(
    ("style", "expected", "is_guess"),
    [
        ("", "a > b", False),
        ("endArrow=none", "a = b", False),
        ("startArrow=open", "a = b", False),
        ("startArrow=block;endArrow=none", "b > a", False),
        ("shape=link", "a = b", False),
        ("startArrow=oval", "a > b", True),
        ("startArrow=ERone;endArrow=ERmany", "a = b", True),
    ],
)
def test_arrowheads_give_the_way(style, expected, is_guess):
    read = Read(drawio, page(A, B, edge("a", "b", style)))
    assert read.edges == [expected]
    assert read.says("import-guessed", "warning", "no arrowhead") == is_guess


def test_labels_come_from_html_wrappers_placeholders_and_children():
    wrapped = (
        '<UserObject id="b" label="%kind% &lt;2&gt;" kind="Pump" placeholders="1">'
        '<mxCell vertex="1" parent="1"/></UserObject>'
    )
    marked_up = box("a", label="<b>Ma</b>in<br>tank&nbsp;&amp; tap", style="html=1")
    read = Read(drawio, page(marked_up, wrapped, edge("a", "b"), box("pipe", parent="a-b")))
    assert read.edges == ["Main tank & tap > Pump <2>: pipe"]


@pytest.mark.parametrize(
    ("cells", "point", "source"),
    [
        ([A], (83, 20), "a"),
        ([A], (100, 20), None),
        ([A, box("frame", -50, -50, 200, 200)], (80, 20), "a"),
        ([box("frame", -50, -50, 900, 200)], (80, 20), None),
        ([A, box("twin", 80)], (80, 20), None),
        ([box("g", 1000, 1000, style="group"), box("a", parent="g")], (1080, 1020), "a"),
        ([box("a", style="rotation=90")], (40, 60), "a"),
    ],
)
def test_a_loose_end_is_attached_to_the_one_box_that_it_touches(cells, point, source):
    read = Read(drawio, page(*cells, B, edge(point, "b")))
    assert read.edges == ([f"{source} > b"] if source else [])
    code = "import-guessed" if source else "left-out"
    assert read.says(code, "warning", f"between {source or 'nothing'} and b")


def test_a_loose_end_is_relative_to_the_parent_of_its_edge():
    cells = box("g", 500, 500, 300), box("a", parent="g"), edge((80, 20), "b", parent="g")
    assert Read(drawio, page(B, *cells)).edges == ["a > b"]


HIDDEN = '<mxCell id="2" parent="0" visible="0"/>'
PORT = box("p", 1, 0.5, 8, 8, parent="a", more='relative="1"')


@pytest.mark.parametrize(
    ("cells", "more", "finding"),
    [
        ([C], [], ("left-out", "note", "no edge is attached: c")),
        ([edge("a", "a")], [], ("left-out", "note", "to itself")),
        ([HIDDEN, edge("b", "a", parent="2")], [], ("left-out", "warning", "hidden")),
        ([HIDDEN, box("c", parent="2"), edge("c", "a")], [], ("left-out", "warning", "c and a")),
        ([C, edge("a-b", "c")], ["a > c"], ("import-guessed", "warning", "another arrow")),
        ([C, edge("c", "a-b")], ["c > b"], ("import-guessed", "warning", "another arrow")),
        ([C, edge("c", "a-b", "endArrow=none")], [], ("left-out", "warning", "another edge")),
        ([C, PORT, edge("p", "c")], ["a > c"], ("import-guessed", "note", "port")),
        ([box("c", parent="b")], [], ("import-guessed", "warning", "container")),
        ([box("c", label=""), edge("b", "c")], ["b > box c"], ("import-guessed", "note", "box c")),
        (
            [box("c", label="a"), edge("b", "c")],
            ["b > a (2)"],
            ("import-guessed", "warning", "(2)"),
        ),
    ],
)
def test_what_is_guessed_or_left_out_is_reported(cells, more, finding):
    read = Read(drawio, page(A, B, edge("a", "b"), *cells))
    assert read.edges == ["a > b", *more] and read.says(*finding)


def random_dot(rng):
    is_directed = rng.random() < 0.7
    names = ["a", "B", "c_1", '"d e"', '"f" + "g"', "-1.5", "é", '"node"', '"q\\"r"', "<h>"]
    settings = ["dir=back", "dir=both", "dir=none", "dir=forward", "arrowhead=none", "color=red"]
    settings += ["arrowtail=none", "style=invis", 'label="x y"', "label=z"]

    def attributes():
        return "[" + rng.choice([",", ";", " ", "]["]).join(rng.sample(settings, 2)) + "]"

    def operand(depth):
        if depth < 3 and rng.random() < 0.3:
            return rng.choice(["", "subgraph ", "subgraph s ", "SubGraph t "]) + body(depth + 1)
        return rng.choice(names) + rng.choice(["", "", ":p", ":p:n", ", a"])

    def statement(depth):
        if rng.random() < 0.3:
            return rng.choice([f"edge {attributes()}", "rank=same", "node [shape=box]"])
        chain = (" -> " if is_directed else "--").join(
            operand(depth) for _ in range(rng.randint(1, 3))
        )
        return chain + rng.choice(["", " " + attributes()])

    def body(depth):
        gap = rng.choice([";", "\n", " /* a -> b */ ", " // }\n", "\n# 1\n"])
        return "{ " + gap.join(statement(depth) for _ in range(rng.randint(0, 4))) + " }"

    kind = "digraph" if is_directed else "graph"
    return f"{rng.choice(['', '', 'strict '])}{kind} G {{ first {body(0)[1:]}"


def graphviz_answer(text):
    graph, edges = pytest.importorskip("pygraphviz").AGraph(string=text), []
    for one in graph.edges():
        (tail, head), get = one, one.attr.get
        way = get("dir") or ("forward" if graph.directed else "none")
        forward = way in ("forward", "both") and get("arrowhead") != "none"
        back = way in ("back", "both") and get("arrowtail") != "none"
        if tail != head and get("style") != "invis":
            ends = (head, tail) if back > forward else (tail, head)
            edges.append(normal(*ends, forward == back, get("label")))
    shown = {node for node in graph.nodes() if node.attr.get("style") != "invis"}
    joined = {end for one in graph.edges() if one.attr.get("style") != "invis" for end in one}
    return shown | joined, sorted(edges)


def normal(source, target, is_two_way, label):
    return *(sorted([source, target]) if is_two_way else (source, target)), is_two_way, label or ""


def our_answer(text):
    read = Read(dot, text)
    edges = [normal(e.source, e.target, e.is_two_way, e.name) for e in read.topology.edges]
    return set(read.labels), sorted(edges)


@given(seeds)
def test_dot_has_the_nodes_and_edges_of_graphviz(seed):
    text = random_dot(random.Random(seed))
    assert our_answer(text) == graphviz_answer(text), text


def test_a_public_dot_file_has_the_nodes_and_edges_of_graphviz():
    text = public_data("diagrams/dankdryer.dot").read_text()
    assert our_answer(text) == graphviz_answer(text)


DOT = r"""/* Labels */ digraph {
  a [label="Main\ntank &amp; \N"]; b [label=<<b>Pu</b>mp<br/>1>]
  c [shape=record label="{<in> x|y}"]
  subgraph cluster_one { node [label=Fan]; a; d; e }
  a -> b [label="\T to \H"]; b -> c [style="bold,invis"]; c -> d [lhead=cluster_one]
  e -> 12V
} digraph { z }"""


def test_dot_labels_and_reports():
    read = Read(dot, DOT)
    assert list(read.labels.values())[:5] == ["Main tank & a", "Pump 1", "x y", "Fan", "Fan"]
    assert read.edges == ["a > b: a to b", "c > d", "e > 12"]
    assert read.says("left-out", "note", "line 5: an invisible edge")
    assert read.says("left-out", "warning", "only the first graph")
    assert read.says("import-guessed", "warning", "cluster")
    assert read.says("import-guessed", "warning", "12V")
    assert read.says("import-guessed", "note", "d and e")


def graphml_of(body, default='edgedefault="undirected"'):
    return (
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns" '
        'xmlns:y="http://www.yworks.com/xml/graphml"><key id="k" attr.name="label"/>\n'
        f"<graph {default}>{body}</graph></graphml>"
    )


GRAPHML = graphml_of("""<edge source="a" target="b"><data key="k">pipe</data></edge>
<node id="a"><data key="k">Tank</data></node>
<node id="g"><graph edgedefault="directed">
  <node id="b"><data key="d"><y:NodeLabel/><y:NodeLabel>Main  pump</y:NodeLabel></data></node>
  <node id="c"/><edge source="b" target="c"/><edge source="c" target="a" directed="false"/>
</graph></node>
<edge source="a" target="c"><data key="d"><y:Arrows source="delta" target="none"/></data></edge>
<hyperedge><endpoint node="a"/><endpoint node="c"/></hyperedge>""")


def test_graphml_ways_labels_and_reports():
    read = Read(graphml, GRAPHML)
    assert read.labels == {"a": "Tank", "Main pump": None, "c": None}
    assert read.edges == ["a = Main pump: pipe", "Main pump > c", "c = a", "c > a"]
    assert read.says("left-out", "warning", "line 9: a hyperedge")
    assert read.says("left-out", "note", "containers")
    unsaid = Read(graphml, GRAPHML.replace('edgedefault="undirected"', ""))
    assert unsaid.says("import-guessed", "warning", "edgedefault")


def test_public_drawings_have_the_edges_that_their_files_count():
    lan = Read(drawio, public_data("diagrams/lan_3.xml").read_bytes())
    assert (len(lan.labels), len(lan.edges)) == (21, 20)
    assert "Wireless hub 2 = Printer 1" in lan.edges
    text = public_data("diagrams/rowhammer-tester.graphml").read_text()
    edges = Read(graphml, text).topology.edges
    assert len(edges) == text.count("<edge ")
    assert sum(not one.is_two_way for one in edges) == text.count('<y:Arrows source="none"')


def test_the_example_is_quiet_and_its_batteries_are_redundant_only_on_request():
    assert {one.severity for one in findings(LIGHTING.read_bytes())} == {"note"}
    words = LIGHTING, "--tle", "Lamp", "--by", "object", "--perfect-channels"
    assert cli_json(*words)["count_by_order"] == {"1": 6}
    assert cli_json(*words, "--redundant", "Battery A,Battery B")["count_by_order"] == {
        "1": 4,
        "2": 1,
    }


@pytest.mark.parametrize(
    "text",
    [
        "graph <urn:g> { <urn:a> <urn:b> <urn:c> }",
        "GRAPH _:g { _:a a <urn:c> }",
        "# digraph {\n@prefix : <urn:x> .",
        "<mxfile> <graphml> <svg> .",
        "graph,digraph\n{a},b\n",
        "digraph\tsource\ttarget\n",
    ],
)
def test_other_formats_are_not_claimed(text):
    assert not any(reader.recognises(content_of(text)) for reader in (dot, drawio, graphml))


MANY = "{" + " ".join(f"n{number}" for number in range(3000)) + "}"
REFUSALS = {
    "line 2: DOT needs a node": (dot, "digraph {\na -> }"),
    "needs -> in a digraph": (dot, "digraph { a -- b }"),
    "never ends": (dot, 'digraph { "a }'),
    "the file ends": (dot, "digraph { a"),
    "nesting of subgraphs": (dot, "digraph " + "{" * 5000),
    "subgraphs and defaults unpack": (dot, f"digraph {{ {MANY} -> {MANY} }}"),
    "no visible boxes": (drawio, page()),
    "no draw.io diagram inside": (drawio, png(b"tEXt", b"Title\0x")),
    "is a picture": (drawio, svg("")),
    "PNG is damaged": (drawio, WRAPPINGS["tEXt"][:60]),
    "page One: the compressed diagram is damaged": (drawio, mxfile(One=compressed(PAGE)[:40])),
    "cell a: two cells": (drawio, page(A, A)),
    "in a circle": (drawio, page(box("a", parent="b"), box("b", parent="a"))),
    "nesting of cells": (drawio, page(*(box(f"{n + 1}", parent=n) for n in range(1, 600)))),
    "line 2: there is no node 'a'": (graphml, graphml_of('<edge source="a" target="a"/>')),
    "already defined": (graphml, graphml_of('<node id="a"/>' * 2)),
}


@pytest.mark.parametrize("words", REFUSALS)
def test_bad_input_is_refused_with_its_place(words):
    with pytest.raises(InputError, match=f"^model.*{words}"):
        Read(*REFUSALS[words])


@pytest.mark.parametrize("name", ["compressed", "tEXt", "zTXt", "zTXt, zlib"])
def test_the_limit_on_unpacking_holds(name, monkeypatch):
    monkeypatch.setenv("CIG_REASON_MAX_UNPACKED_BYTES", "400")
    with pytest.raises(InputError, match="CIG_REASON_MAX_UNPACKED_BYTES"):
        Read(drawio, WRAPPINGS[name])


def damaged(rng, data):
    data = bytearray(data if isinstance(data, bytes) else data.encode())
    for _ in range(rng.randint(1, 3)):
        at, other = rng.randrange(len(data)), rng.randrange(len(data))
        pieces = [
            b"",
            rng.randbytes(1),
            data[other : other + 12],
            b"1",
            b"a",
            b"nan",
            b"e999",
            b'"',
        ]
        data[at : at + rng.choice([0, 1, 1, 9])] = rng.choice(pieces)
    return bytes(data)


@given(seeds)
def test_damaged_files_are_read_or_refused(seed):
    rng = random.Random(seed)
    ids = ["a", "b", "c", "p", "1", "a-b"]
    ends = [*ids, (80, 20), (200, 0)]
    tangle = {edge(*rng.sample(ends, 2), parent=rng.choice(ids)) for _ in range(4)}
    drawn = page(A, B, box("c", parent=rng.choice(ids)), PORT, edge("a", "b"), *sorted(tangle))
    samples = [drawn, *WRAPPINGS.values(), DOT, random_dot(rng), GRAPHML]
    for data in [drawn, *(damaged(rng, sample) for sample in samples)]:
        content = content_of(data)
        with suppress(InputError, UsageError):
            for reader in (drawio, dot, graphml):
                if reader.recognises(content):
                    reader.read([content])
