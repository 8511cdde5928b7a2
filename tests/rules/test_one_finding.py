"""One mistake is reported once, and the needs that it leaves open are not reported again."""

import pytest

from tests.support import cables, codes, findings

INK = ":ink a cig:ResourceType . "

MISTAKES = {
    "an interface has no component": (
        cables(
            (
                "cig:OutputInterface ; cig:component :psu ; cig:channel :c0",
                "cig:OutputInterface ; cig:channel :c0",
            )
        ),
        "interface-arity",
        "c0_inlet has no cig:component.",
    ),
    "an interface has no channel": (
        cables((":psu ; cig:channel :c0 ;", ":psu ;")),
        "interface-arity",
        "c0_inlet has no cig:channel.",
    ),
    "an interface has two channels": (
        cables(extra=":c0_inlet cig:channel :c1 ."),
        "interface-arity",
        "several values of cig:channel: c0",
    ),
    "an interface has two transport capabilities": (
        cables(extra=":c0_inlet cig:channel_capabilities :h1 ."),
        "interface-arity",
        "several values of cig:channel_capabilities",
    ),
    "a capability does not consume what it is given": (
        cables(('"deposit ink" ; cig:consumes :electricity', '"deposit ink"')),
        "interface-resource",
        "f does not consume electricity",
    ),
    "no capability produces what an edge sends": (
        cables(
            extra=":x a cig:Component ; cig:provides :c0 ; cig:has :u, :v . "
            ":u a cig:Capability . :v a cig:Capability ."
        ),
        "interface-resource",
        "none of them produces electricity",
    ),
    "a channel has two outputs": (
        cables(extra=":c0 cig:has :u . :u a cig:Capability ; cig:produces :electricity ."),
        "transport-duplicate",
        "several outputs",
    ),
    "an input only produces": (
        cables((":h0 a cig:Capability ; cig:consumes", ":h0 a cig:Capability ; cig:produces")),
        "transport-role",
        "h0 is an output of its channel",
    ),
    "a transport capability names no resource, of two": (
        cables(
            (":k0 a cig:Capability ; cig:produces :electricity", ":k0 a cig:Capability"),
            extra=INK + ":c0 cig:accommodates :ink . "
            ":well a cig:Component ; cig:provides :c0 ; cig:has :u . "
            ":u a cig:Capability ; cig:produces :ink .",
        ),
        "channel-resource",
        "k0 of c0 names no resource",
    ),
    "a transport capability stands on the component's side": (
        cables(
            extra=":c0 a cig:Component . "
            "[] a cig:InputInterface ; cig:component :c0 ; cig:channel :c1 ; "
            "cig:component_capabilities :h0 ; cig:channel_capabilities :k1 ."
        ),
        "transport-role",
        "h0 stands on the component's side",
    ),
    "an interface takes a second output for the input": (
        cables(
            ("channel_capabilities :h0", "channel_capabilities :u"),
            extra=":c0 cig:has :u . :u a cig:Capability ; cig:produces :electricity .",
        ),
        "transport-role",
        "u is an output of its channel",
    ),
    "two channels share an input": (
        cables(extra=":c0 cig:has :h1 ."),
        "several-bearers",
        "h1 belongs to several objects",
    ),
    "an interface with no direction may name either end": (
        cables(
            ("c0_outlet a cig:InputInterface", "c0_outlet a cig:Interface"),
            ("channel_capabilities :k0", "channel_capabilities :u"),
            extra=":c0 cig:has :u . :u a cig:Capability ; cig:consumes :electricity .",
        ),
        "wrong-type",
        "c0_outlet is not an InputInterface or OutputInterface",
    ),
    "a quantity is part of no demand": (
        cables(extra=":f cigr:quantity 2 ."),
        "bad-value",
        "is part of no demand",
    ),
    "a delivery names what is not produced": (
        cables(extra=INK + ":g cigr:delivers [ cigr:resource :ink ; cigr:quantity 2 ] ."),
        "bad-value",
        "g delivers something that is not",
    ),
    "a capability is both expected and not": (
        cables(extra=":f cigr:expected true, false ."),
        "bad-value",
        "different values",
    ),
    "a demand has no quantity": (
        cables(extra=":f cigr:demand [ cigr:resource :electricity ] ."),
        "demand-without-quantity",
        "f for electricity",
    ),
    "a capability that produces nothing has a capacity": (
        cables(extra=":f cigr:capacity 2 ."),
        "unused-capacity",
        "as it produces nothing",
    ),
}


@pytest.mark.parametrize(("text", "code", "words"), MISTAKES.values(), ids=MISTAKES)
def test_one_mistake_gives_one_finding_that_says_what_it_is(text, code, words):
    found = findings(text)
    assert codes(found) == [code] and words in found[0].message
