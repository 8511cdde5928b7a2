"""An open need or a loop that comes from an error is not reported as a second mistake."""

import pytest

import reasoner
from tests.support import PREFIXES, codes, findings

INLET = """:i a cig:OutputInterface ; cig:component :psu ; cig:channel :c ;
    cig:component_capabilities :g ; cig:channel_capabilities :h ."""
OUTLET = """:o a cig:InputInterface ; cig:component :head ; cig:channel :c ;
    cig:component_capabilities :f ; cig:channel_capabilities :k ."""
ONE_CABLE = f"""
:power a cig:ResourceType . :ink a cig:ResourceType .
:psu a cig:Component ; cig:has :g . :g a cig:Capability ; cig:produces :power .
:head a cig:Component ; cig:has :f . :f a cig:Capability ; cig:consumes :power .
:c a cig:Channel ; cig:accommodates :power ; cig:has :h, :k .
:h a cig:Capability ; cig:consumes :power . :k a cig:Capability ; cig:produces :power .
{INLET} {OUTLET}
"""


def edited(*replacements, extra=""):
    text = ONE_CABLE
    for old, new in replacements:
        assert text.count(old) == 1
        text = text.replace(old, new)
    return PREFIXES + text + extra


MISTAKES = {
    "none": (edited(), ""),
    "a resource is misspelt": (edited(extra=":f cig:consumes :inc ."), "wrong-type"),
    "a channel is misspelt": (edited((OUTLET, ":head cig:providedBy :cc .")), "wrong-type"),
    "a bearer has no type": (
        edited((OUTLET, ""), (":head a cig:Component ;", ":head")),
        "wrong-type",
    ),
    "an interface has no direction": (edited(("OutputInterface", "Interface")), "wrong-type"),
    "an interface has only been begun": (
        edited((INLET, ":i cig:component :psu ; cig:channel :c .")),
        "wrong-type",
    ),
    "an interface closes a loop through a stranger": (
        edited(
            ("component_capabilities :g", "component_capabilities :f"),
            extra=":f cig:produces :power .",
        ),
        "interface-bearer",
    ),
    "both interfaces name a capability that consumes and produces": (
        edited(
            ("channel_capabilities :k", "channel_capabilities :h"), extra=":h cig:produces :power ."
        ),
        "transport-role",
    ),
    "a producer of two kinds has no capability that sends": (
        edited(
            (INLET, ":x a cig:Component, gufo:Event ; cig:provides :c ; cig:has :u, :v ."),
            extra=":u a cig:Capability . :v a cig:Capability .",
        ),
        "disjoint-classes",
    ),
    "both interfaces name the output": (
        edited(("channel_capabilities :h", "channel_capabilities :k")),
        "transport-role",
    ),
    "an interface names no capability of its channel": (
        edited((" ; cig:channel_capabilities :h", "")),
        "interface-arity",
    ),
    "an interface names a stranger": (
        edited(("component_capabilities :f", "component_capabilities :h")),
        "interface-bearer",
    ),
    "an interface names the wrong capability of its component": (
        edited(
            ("component_capabilities :f", "component_capabilities :u"),
            extra=":head cig:has :u . :u a cig:Capability .",
        ),
        "interface-resource",
    ),
    "an interface with no component brings the wrong resource": (
        edited(
            (" cig:component :head ;", ""),
            (
                ":f a cig:Capability ; cig:consumes :power",
                ":f a cig:Capability ; cig:consumes :ink",
            ),
        ),
        "interface-arity interface-resource",
    ),
    "an input has no bearer": (edited((":h, :k", ":k")), "no-bearer"),
    "an output has no bearer": (edited((":h, :k", ":h")), "no-bearer"),
    "a rated capability has no bearer": (
        edited(extra=":u a cig:Capability ; cig:produces :power ; cigr:capacity 2 ."),
        "no-bearer",
    ),
    "a channel accommodates the wrong resource": (
        edited(("accommodates :power", "accommodates :ink")),
        "channel-resource",
    ),
    "an output has the wrong resource": (
        edited(
            (":k a cig:Capability ; cig:produces :power", ":k a cig:Capability ; cig:produces :ink")
        ),
        "channel-resource",
    ),
    "an output has two resources": (
        edited(extra=":c cig:accommodates :ink . :k cig:produces :ink . :f cig:consumes :ink ."),
        "channel-resource",
    ),
    "an output does not say which of two resources it has": (
        edited(
            (":k a cig:Capability ; cig:produces :power", ":k a cig:Capability"),
            extra=":c cig:accommodates :ink .",
        ),
        "channel-resource",
    ),
}


@pytest.mark.parametrize(("text", "expected"), MISTAKES.values(), ids=MISTAKES)
def test_only_the_mistake_itself_is_reported(text, expected):
    assert codes(findings(text)) == expected.split()


def test_the_same_need_is_reported_where_no_error_explains_it():
    (finding,) = findings(edited((OUTLET, "")))
    assert (finding.code, finding.subjects) == ("unsupplied-resource", ("f", "power"))


def test_a_loop_through_a_broken_interface_is_not_among_the_assumptions(write):
    def assumptions(mistake):
        return reasoner.check(write(MISTAKES[mistake][0])).assumptions

    assert assumptions("an interface closes a loop through a stranger") == assumptions("none")
