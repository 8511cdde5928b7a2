"""Small systems whose cut sets follow from the semantics at sight, through every form of the rules.

The gates of propagation.lp feed both engines. With evaluation.lp and fixpoint.lp they serve
queries, and with minimal.lp the exported program.
"""

from typing import NamedTuple

import pytest

import reasoner
from tests.support import PREFIXES, as_sets, cables, load, table
from tests.support.programs import solved_sets

PLAIN = {"by": "object", "perfect_channels": True}
NAMED = "source,target,resource,channel"
MARKED = "source,target,resource,channel,loop"
RATED = "source,target,resource,source_capacity,capacity,demand"
BURNER = table("tank,burner,fuel", ",burner,air")
PAIR = table("a,top,r", "b,top,r")
BUS = table("a,top,r,bus", "b,top,r,bus", header=NAMED)
UPS = table("grid,ups,power", "ups,top,power")
FIRE = PREFIXES + ":fire a cigr:CommonCause ; cigr:affects :a, :b ."
WEAR = cables(extra=":wear a cig:Fault ; gufo:inheresIn :c0 ; cig:prevents :h0 .")
HUB = table("a,top,r,hub", "hub,top,s,lead", header=NAMED)
RING = ["a,b,power", "b,a,power", "b,c,power", "c,b,power", "c,a,power", "a,c,power"]


class Worked(NamedTuple):
    texts: list
    sets: str
    """The minimal cut sets, with bars between them. An empty string is the empty set."""
    options: dict = PLAIN
    top: str = "top"


CASES = {
    "either of two suppliers will do": Worked([PAIR], "top | a b"),
    "two resources are both needed": Worked([table("a,top,r", "b,top,s")], "top | a | b"),
    "any producer on a bus will do": Worked([BUS], "top | a b"),
    "all producers on a bus are needed": Worked(
        [BUS], "top | a | b", PLAIN | {"channel_supply": "all"}
    ),
    "two of three": Worked(
        [table(*(f"{one},top,r,,,2oo3" for one in "abc"), header=RATED)], "top | a b | a c | b c"
    ),
    "rated channels add up": Worked(
        [table("a,top,r,,5 kW,5 kW", "b,top,r,,3 kW,", "c,top,r,,2 kW,", header=RATED)],
        "top | a b | a c",
    ),
    "a demand is traced through a board": Worked(
        [table(*(f"{one},board,r,5 kW,," for one in "abc"), "board,top,r,,,10 kW", header=RATED)],
        "top | board | a b | a c | b c",
    ),
    "a bottleneck lies behind a bottleneck": Worked(
        [
            table(
                *("a,x,r,5 kW,,", "b,x,r,5 kW,,", "c,y,r,5 kW,,", "d,y,r,5 kW,,"),
                *("x,top,r,,5 kW,10 kW", "y,top,r,,5 kW,"),
                header=RATED,
            )
        ],
        "top | x | y | a b | c d",
    ),
    "a carrier is needed, with its own needs": Worked(
        [table("a,top,data,net", "psu,net,power,", header="source,target,resource,via")],
        "top | a | net | psu",
    ),
    "an open need fails from the start": Worked([BURNER], "", top="burner"),
    "an open need may be met from outside": Worked(
        [BURNER],
        "burner | tank | burner.air.external",
        PLAIN | {"unsupplied": "external"},
        "burner",
    ),
    "a supply from outside that has failed is withheld": Worked(
        [BURNER + "burner,top,heat\nheater,top,heat\n"],
        "top | heater",
        PLAIN | {"unsupplied": "external", "failed": "burner.air.external"},
    ),
    "a common cause stops objects": Worked([PAIR, FIRE], "top | fire | a b"),
    "a common cause stops capabilities": Worked(
        [cables(extra=":fire a cigr:CommonCause ; cigr:affects :h0, :k1 .")],
        "head | psu | fire",
        top="f",
    ),
    "a failed common cause": Worked(
        [PAIR + "c,top,r\n", FIRE], "top | c", PLAIN | {"failed": "fire"}
    ),
    "a failed object": Worked([PAIR], "top | b", PLAIN | {"failed": "a"}),
    "a perfect object": Worked([PAIR], "top", PLAIN | {"perfect": "a"}),
    "a declared fault is an event": Worked(
        [WEAR], "f | g | k0 k1 | wear k1", {"perfect": ["h0", "h1"]}, "f"
    ),
    "a failed fault": Worked([WEAR], "f | g | h1 | k1", {"failed": "wear"}, "f"),
    "an erroneous capability": Worked(
        [cables(extra=":k0 a cig:ErroneousCapability .")], "f | g | h1 | k1", {}, "f"
    ),
    "modes replace a part's own event": Worked(
        [PAIR, table("a,jams", "a,burns", header="name,mode")], "top | a.jams b | a.burns b"
    ),
    "only unnamed links are perfect": Worked(
        [table("a,b,r,", "b,top,r,wire", header=NAMED)],
        "top | wire | b | a",
        {"by": "object", "perfect_links": True},
    ),
    "the channel's half of a dual object is perfect": Worked(
        [HUB], "top | a | hub", {"perfect_channels": True}
    ),
    "components are perfect": Worked(
        [HUB], "hub.r.in | hub.r.out | lead.s.in | lead.s.out", {"perfect_components": True}
    ),
    "a store that lasts needs no supply": Worked(
        [UPS, table("ups,2 h", header="name,lasts")], "top | ups", PLAIN | {"mission_time": 1}
    ),
    "a store that does not last needs its supply": Worked(
        [UPS, table("ups,2 h", header="name,lasts")],
        "top | ups | grid",
        PLAIN | {"mission_time": 3},
    ),
    "a store with no supply runs out": Worked(
        [PAIR, table("a,2 h", header="name,lasts")], "top | b", PLAIN | {"mission_time": 3}
    ),
    "a store with no supply may last": Worked(
        [PAIR, table("a,2 h", header="name,lasts")], "top | a b", PLAIN | {"mission_time": 1}
    ),
    "a ring needs its feed": Worked(
        [table("grid,a,power", *RING, "c,top,power")], "top | c | a | grid"
    ),
    "an engine keeps its magneto going": Worked(
        [table("tank,top,fuel", "top,magneto,torque", "magneto,top,spark", "coil,top,spark")],
        "top | tank | magneto coil",
    ),
    "a grounded loop needs an origin": Worked(
        [
            table(
                *("grid,rectifier,ac,,", "rectifier,top,dc,,", "top,rectifier,ac,back,grounded"),
                header=MARKED,
            )
        ],
        "top | rectifier | grid",
    ),
    "a grounded channel passes on what has an origin": Worked(
        [
            table(
                *("grid,rectifier,ac,,", "rectifier,top,dc,on,grounded", "top,rectifier,ac,,"),
                header=MARKED,
            )
        ],
        "top | rectifier | grid",
    ),
    "an engine keeps going on a ring that it feeds": Worked(
        [table("tank,top,fuel", "top,a,power", *RING, "c,pump,power", "pump,top,cooling")],
        "top | tank | a | c | pump",
    ),
    "a vote within a grounded loop": Worked(
        [
            table(
                *(f"{one},top,r,,,2oo3" for one in "abc"),
                *("top,c,s,,,", "start,c,s,,,"),
                header=RATED,
            )
        ],
        "top | a b | a c | b c | a start | b start",
        PLAIN | {"loops": "grounded"},
    ),
    "rated channels add up within a grounded loop": Worked(
        [
            table(
                *(f"{one},top,r,,5 kW,10 kW" for one in "abc"),
                *("top,c,s,,,", "start,c,s,,,"),
                header=RATED,
            )
        ],
        "top | a b | a c | b c | a start | b start",
        PLAIN | {"loops": "grounded"},
    ),
    "a demand is traced within a grounded loop": Worked(
        [
            table(
                *(f"{one},board,r,5 kW,," for one in "abc"),
                *("board,top,r,,,10 kW", "top,c,s,,,", "start,c,s,,,"),
                header=RATED,
            )
        ],
        "top | board | a b | a c | b c | a start | b start",
        PLAIN | {"loops": "grounded"},
    ),
    "a traced demand in a grounded loop counts sources far outside it": Worked(
        [
            table(
                *("a,x,r,5 kW,,", "b,x,r,5 kW,,", "x,board,r,,,", "c,board,r,5 kW,,"),
                *("board,top,r,,,10 kW", "top,c,s,,,", "start,c,s,,,"),
                header=RATED,
            )
        ],
        "top | board | x | a b | a c | b c | a start | b start",
        PLAIN | {"loops": "grounded"},
    ),
    "two rings keep each other going, and each needs its feed": Worked(
        [
            table(
                *("grid,top,power", "top,b,power", "b,top,power"),
                *("well,b,water", "b,top,water", "top,b,water"),
            )
        ],
        "top | b | grid | well",
    ),
    "a channel that needs all its producers needs at least one": Worked(
        [
            cables(
                extra=":c2 a cig:Channel ; cig:accommodates :electricity . "
                ":top a cig:Component ; cig:providedBy :c2 ."
            )
        ],
        "",
        PLAIN | {"channel_supply": "all"},
    ),
    "a channel that is declared perfect has no event": Worked(
        [cables(extra=":c0 a cigr:PerfectChannel .")], "head | psu", {"by": "object"}, "f"
    ),
    "all that a mere channel bears is perfect with it": Worked(
        [
            cables(
                extra=":c0 cig:has :u . :c1 cig:has :v . "
                ":u a cig:Capability . :v a cig:Capability ."
            )
        ],
        "head | psu",
        top="f",
    ),
    "a member of a grounded loop draws on rated sources outside it": Worked(
        [
            table(
                *(f"{one},board,r,5 kW,," for one in "abc"),
                *("board,top,r,,,10 kW", "top,x,s,,,", "x,top,t,,,", "start,top,t,,,"),
                header=RATED,
            )
        ],
        "top | board | start | a b | a c | b c",
        PLAIN | {"loops": "grounded"},
    ),
    "a grounded mark wins over a sustained one": Worked(
        [table("feed,a,r,f,", "a,top,r,v,sustained", "top,a,r,w,grounded", header=MARKED)],
        "feed | a | top",
    ),
    "rings that cross need their feeds, where channels count their producers": Worked(
        [
            table(
                *("mains,a,power", "a,top,power", "top,a,power"),
                *("uplink,top,data", "a,top,data", "top,a,data"),
            )
        ],
        "mains | uplink | a | top",
        PLAIN | {"channel_supply": "all", "loops": "mixed"},
    ),
    "a flow in a marked loop keeps going, where other loops do not": Worked(
        [
            table(
                *(f"{one},board,power,5 kW,,," for one in "abc"),
                *(f"top,{one},fuel,,,," for one in "abc"),
                "board,top,power,,,10 kW,sustained",
                header=f"{RATED},loop",
            )
        ],
        "board | top | a b | a c | b c",
        PLAIN | {"loops": "grounded"},
    ),
}


def by_engine(engine):
    return lambda model, case: model.analyse(case.top, engine=engine, **case.options).cut_sets


def by_query(model, case):
    program = f'{{ fault(E) : event(E) }}. :- not error("{case.top}"). #show fault/1.'
    found = model.query(program, mode="minimal", expect=case.top, **case.options)
    return [[atom.split('"')[1] for atom in atoms] for atoms in found.answers]


def by_export(*arguments):
    def cut_sets(model, case):
        program = reasoner.render(model.analyse(case.top, **case.options), "lp")
        return solved_sets(program, *arguments)

    return cut_sets


WAYS = {
    "diagram": by_engine("diagram"),
    "search": by_engine("asp"),
    "query": by_query,
    "export": by_export(),
    "heuristic": by_export("-c", "replay=0", "--heuristic=Domain", "--enum-mode=domRec"),
}


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_every_way_gives_the_worked_cut_sets(case):
    model, expected = load(*case.texts), as_sets([one.split() for one in case.sets.split("|")])
    for name, way in WAYS.items():
        assert as_sets(way(model, case)) == expected, name


def test_dependency_runs_through_any_number_of_steps():
    program = "#show. #show (C, On) : depends(C, On), component(C), component(On)."
    (atoms,) = load(table("a,b,r", "b,c,s")).query(program).answers
    assert set(atoms) == {'("b","a")', '("c","a")', '("c","b")'}


@pytest.mark.parametrize(("failed", "gone"), [("psu", {"g"}), ("wear", {"wear"}), ("h1", {"h1"})])
def test_what_has_failed_already_is_no_event(failed, gone):
    (atoms,) = load(WEAR).query("#show event/1.", failed=failed).answers
    events = {"f", "g", "h0", "h1", "k0", "k1", "wear"}
    assert {atom.split('"')[1] for atom in atoms} == events - gone
