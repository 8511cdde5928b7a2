import random
import re
import sys
from contextlib import suppress
from importlib.util import find_spec

import pytest
from hypothesis import given

import reasoner
from reasoner.common.errors import InputError, ReasonerError, UsageError
from reasoner.common.options.groups import Reading
from reasoner.readers.inputs import Inputs
from tests.support import EXAMPLES, as_sets, files, public_data, table
from tests.support.systems import seeds

SKID = EXAMPLES / "pump-skid.sysml"
PORTS = (
    "port def P { out item x; } port def U; part def S { port p : P; } part def T { port p : ~P; }"
    "part outside; variation part def V { variant part v { part w : S; } }\n"
)
parses = pytest.mark.skipif(not find_spec("sysml"), reason="the sysml extra is not installed")


def read(*texts, **options):
    with files(*texts) as paths:
        return Inputs(paths, Reading(**options))


def edges(inputs):
    (topology,) = inputs.stated.topologies
    return sorted(f"{e.source}{'-' if e.is_two_way else '>'}{e.target}" for e in topology.edges)


def warnings(inputs):
    assert {one.code for one in inputs.findings} <= {"left-out", "import-guessed"}
    return "\n".join(one.message for one in inputs.findings if one.severity == "warning")


def test_without_the_extra_the_message_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "sysml", None)
    with pytest.raises(InputError, match=re.escape('pip install "cig-reason[sysml]"')):
        reasoner.load(SKID)


def test_a_table_with_a_column_called_part_is_no_sysml():
    assert read(table("a;0.1", header="part name;probability")).stated.parts


@parses
def test_the_example_is_quiet_and_its_pumps_are_redundant_only_if_told():
    assert not [one for one in reasoner.check(SKID).findings if one.severity != "note"]
    series = [(name,) for name in ("cooler", "tank", "switchboard", "skid.strainer")]
    pumps = ("skid.pump[1]", "skid.pump[2]")
    for redundant, rest in (([], [pumps[:1], pumps[1:]]), ([",".join(pumps)], [pumps])):
        model = reasoner.load(SKID, redundant=redundant)
        found = model.analyse("cooler", by="object", perfect_channels=True).cut_sets
        assert as_sets(found) == as_sets(series + rest)


@parses
@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("part a : S; part b : T; connect b.p to a.p;", "a>b"),
        ("part a : S; part b { port p : U; } connect b.p to a.p;", "a>b"),
        ("part a : S; part b { in port p : P; } connect a.p to b.p;", "a>b"),
        ("part a : S; part b { port p : ~P = a.p; }", "a>b"),
        ("part a : S; part b : T { port q :>> p; } connect a.p to b.q;", "a>b"),
        ("part a; part b; connect a to b;", "a-b"),
        ("part a : V = V::v { port p : P = V::v::w.p; } part b : T; connect a.p to b.p;", "a.w>b"),
        ("part a; part b; connect a to b; flow from b to a;", "b>a"),
        ("part a : S; part b : T; connect a.p to b.p; flow a.p.x to b.p.x;", "a>b"),
        ("part a : S; part b : T; part c : T; connect (b.p, a.p, c.p);", "a>b a>c"),
        ("attribute n = 2; part a : S[n]; part b : T; connect a.p to b.p;", "a[1]>b a[2]>b"),
        ("part a : S[2]; part l :> a; part b : T; connect a.p to b.p;", "a[2]>b l>b"),
        ("part a : S; ref part r : S = a; part b : T; connect r.p to b.p;", "a>b"),
        ("part a { attribute m; } part b { attribute m; } bind a.m = b.m;", ""),
        ("part a : S; part b : T; connection { end ::> a.p; end ::> b.p; }", "a>b"),
        (
            "part a { action f { out y; } } part b { action g { in y; } } flow a.f.y to b.g.y;",
            "a>b",
        ),
        (
            "part a { port p; } part c { port p; part d[2] { port p; } bind p = d.p; }"
            "connect a.p to c.p;",
            "a-c.d[1] a-c.d[2]",
        ),
        (
            "port def B { port u : P; port v : P; }"
            "part s { port p : B; part a : S; part b : S; bind p.u = a.p; bind p.v = b.p; }"
            "part t { port p : ~B; part a : T; part b : T; bind p.u = a.p; bind p.v = b.p; }"
            "connect t.p to s.p;",
            "s.a>t.a s.b>t.b",
        ),
        (
            "interface def I { end u : U; end v : U; part w { port l; port r; }"
            "connect u to w.l; connect w.r to v; }"
            "part a { port p : U; } part b { port p : U; } interface i : I connect a.p to b.p;",
            "a-i.w b-i.w",
        ),
    ],
)
def test_who_supplies_whom(body, expected):
    assert edges(read(f"{PORTS}part root {{ {body} }}")) == expected.split()


@parses
@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("connect aa.p to b.p;", "not defined.*: aa"),
        ("part c : Missing;", "not defined.*: Missing"),
        ("part c { port p : ~P; part d; } connect a.p to c.p;", "dead end.*c.p from a.p"),
        ("part c : T;", "inputs are connected to nothing: c.p"),
        ("part c : S; connect a.p to c.p;", "the same direction"),
        ("part c[*];", "not fixed"),
        ("variation part c { variant part d; }", "variants"),
        ("part c : V;", "variants"),
        ("ref part c = outside;", "outside the scope"),
        ("allocate a to b;", "allocations"),
        ("part def N { part n : N; } part c : N;", "contain themselves"),
    ],
)
def test_what_could_lose_a_cut_set_is_a_warning_with_its_line(statement, words):
    text = (
        f"{PORTS}part root {{ part a : S; part b : T; connect a.p to b.p;\n// {{\n{statement}\n}}"
    )
    assert re.search(f"part1, line 4: .*{words}", warnings(read("package Other;", text)))


@parses
@pytest.mark.parametrize("head", ["//* a\nb */", "doc /* c */", "// d\n/* e */"])
def test_it_is_recognised_after_comments(head):
    assert edges(read(head + "part r { part a; part b; flow from a to b; }")) == ["a>b"]


@parses
def test_a_package_or_a_definition_may_be_the_root():
    body = "{ part a : S; part b : T; connect a.p to b.p; }"
    assert edges(read(f"{PORTS}package K {body}")) == edges(read(f"{PORTS}part def K {body}"))
    with pytest.raises(UsageError, match="Root parts: 'one', 'two'"):
        read(f"{PORTS}part one {body} part two {body}")


@parses
def test_a_syntax_error_gets_its_line_and_nothing_reaches_standard_error(capfd):
    with pytest.raises(InputError, match="part0, line 4: this is not valid SysML v2"):
        read("package A {\n part a {\n  part b;\n  connect b to;\n  part c;\n }\n}")
    assert not capfd.readouterr().err


@parses
@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("part a { part b[999999999999]; }", "unfolds into more"),
        ("part a { part b[2000]; part c[2000]; connect b to c; }", "unfolds into more"),
        ("part a {" * 600 + "}" * 600, "nesting"),
        ("part a {" * 200 + "}" * 200, "nesting"),
        ("part def A :> B; part def B :> A;", "holds no part"),
    ],
    ids=range(5),
)
def test_a_model_without_end_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        read(text)


@parses
def test_public_models_against_their_drawings():
    text = public_data("sysml/2a-PartsInterconnection.sysml").read_bytes()
    found = {frozenset(x.split(".")[-1] for x in edge.split("-")) for edge in edges(read(text))}
    line = ["engine", "transmission", "driveshaft", "differential"]
    sides = [["differential", f"{side}HalfAxle", f"{side}Wheel"] for side in ("left", "right")]
    assert found == {frozenset(x[n : n + 2]) for x in (line, *sides) for n in range(len(x) - 1)}
    assert (
        edges(read(public_data("sysml/RoomModel.sysml").read_bytes())) == ["h>c"] * 4 + ["h>s"] * 2
    )
    factory = read(public_data("sysml/Fischertechnik.sysml").read_bytes())
    assert re.search("dead end.*Heating", warnings(factory))


@parses
@given(seeds)
def test_a_damaged_model_is_read_or_refused(seed):
    rng = random.Random(seed)
    pieces = re.split(r"(\w+)", re.sub("//.*", "", SKID.read_text()))
    names = re.findall(r"(?:part|port|def) (?!def)(\w+)", "".join(pieces))
    places = [index for index, word in enumerate(pieces) if word in names]
    for _ in range(rng.randint(1, 8)):
        pieces[rng.choice(places)] = rng.choice(names)
    if rng.random() < 0.3:
        pieces[rng.randrange(len(pieces))] = rng.choice(["{", "}", "'", "/*", ";", " :>> ", " = "])
    with suppress(ReasonerError):
        read("".join(pieces), scope=rng.choice([None, "Skid"])).state_topologies()


@parses
def test_a_connection_that_redundant_routes_share_is_a_single_point():
    result = reasoner.load(SKID, redundant=["pump*"]).analyse("cooler", by="object")
    assert {"cable", "deliveryLine", "suctionLine"} <= set(result.single_points)
    assert ("skid.pump[1]", "skid.pump[2]") in result.cut_sets and not result.findings


@parses
def test_routes_that_share_only_a_stretch_are_a_warning():
    text = SKID.read_text().replace(
        "bind outlet = pump.discharge", "connect pump.discharge to outlet"
    )
    with files(text) as paths:
        found = reasoner.check(*paths, redundant=["pump*"]).findings
    assert any("apart: skid.outlet to cooler.inlet" in one.message for one in found)


@parses
def test_flows_within_an_action_are_reported():
    text = (
        PORTS
        + """part plant { part a : S; part b : T; connect a.p to b.p;
        action work { action x { out item i; } action y { in item i; } flow x.i to y.i; } }"""
    )
    assert any("those of work" in one.message for one in read(text, scope="plant").findings)
