"""Open-PSA's laws, groups and includes, mostly against SCRAM."""

import random
from math import exp
from pathlib import Path

import pytest
from hypothesis import given
from pytest import approx

import reasoner
from tests.support import codes, examples, files, load, table
from tests.support.scram import needs_scram, scram_answer, scram_report
from tests.support.systems import seeds

TIME = "<system-mission-time/>"
EXAMPLES = Path("/usr/share/scram/input")
XI = 'xmlns:xi="http://www.w3.org/2001/XInclude"'


def x(tag, *parts):
    texts = (part if isinstance(part, str) else f'<float value="{part}"/>' for part in parts)
    return f"<{tag}>{''.join(texts)}</{tag}>"


def refs(names):
    return "".join(f'<basic-event name="{name}"/>' for name in names)


def gate(name, formula):
    return f'<define-gate name="{name}">{formula}</define-gate>'


def mef(formula, more="", **events):
    data = "".join(
        f'<define-basic-event name="{n}">{e}</define-basic-event>' for n, e in events.items()
    )
    tree = f'<define-fault-tree name="t">{gate("top", formula)}{data}</define-fault-tree>'
    return f"<opsa-mef>{tree}\n{more}</opsa-mef>"


def assert_scram_agrees(text, hours=8760):
    result = load(text).analyse("top", mission_time=hours)
    with files(text) as (path,):
        assert scram_answer(path, "--mission-time", hours) == (
            result.count,
            approx(result.probability, rel=2e-5),
        )


@needs_scram
@pytest.mark.parametrize("hours", [50, 130, 1000.5, 8800])
@pytest.mark.parametrize(
    "law",
    [
        x("GLM", 0.01, 1e-3, 0.02, TIME),
        x("Weibull", 5000, 1.5, 100, TIME),
        x("periodic-test", 1e-4, 720, 120, TIME),
        x("periodic-test", 1e-4, 0.01, 720, 120, TIME),
        x(
            "periodic-test",
            7e-4,
            6e-4,
            0.01,
            720,
            120,
            0.02,
            20,
            '<bool value="true"/>',
            0.9,
            0.05,
            TIME,
        ),
        x(
            "periodic-test",
            7e-4,
            6e-4,
            0.01,
            720,
            120,
            0.02,
            20,
            '<bool value="false"/>',
            0.9,
            0.05,
            TIME,
        ),
        x("ite", x("lt", TIME, 100), x("div", 1, 8, 2), x("exp", x("neg", x("sqrt", 2)))),
        x("switch", x("case", x("gt", TIME, 999), 0.1), x("case", x("geq", TIME, 130), 0.2), 0.3),
        x("mean", x("pow", 0.5, 3), x("log10", 2), x("abs", -0.1), x("div", x("mod", 7, 4), 10)),
    ],
    ids=lambda law: law[1:9],
)
def test_a_law_has_scrams_value(law, hours):
    assert_scram_agrees(mef(refs("e"), e=law), hours)


@needs_scram
@pytest.mark.parametrize(
    "deviate",
    [
        x("uniform-deviate", 0.1, 0.3),
        x("normal-deviate", 0.3, 0.02),
        x("lognormal-deviate", 0.01, 2, 0.95),
        x("lognormal-deviate", -5, 0.4),
        x("gamma-deviate", 4, 0.005),
        x("beta-deviate", 2, 30),
        x("histogram", 0.1, x("bin", 0.2, 3), x("bin", 0.5, 1)),
    ],
    ids=lambda deviate: deviate[1:9],
)
def test_a_shared_deviate_has_scrams_mean_and_spread(deviate):
    shared = f'<model-data><define-parameter name="p">{deviate}</define-parameter></model-data>'
    text = mef(x("and", refs("ab")), shared, a='<parameter name="p"/>', b='<parameter name="p"/>')
    assert_scram_agrees(text)
    result = load(text).analyse(samples=40_000)
    with files(text) as (path,):
        report = scram_report(path, "--uncertainty", "true", "--num-trials", 40_000)
    assert result.uncertainty.mean == approx(
        float(report.find(".//measure/mean").get("value")), rel=0.04
    )
    assert (
        load(reasoner.render(result, "mef")).analyse(samples=40_000).uncertainty
        == result.uncertainty
    )


@needs_scram
@examples(1 / 2)
@given(seeds)
def test_a_common_cause_group_has_scrams_sets_and_probability(seed):
    rng = random.Random(seed)
    members, model = (
        "abcd"[: rng.randint(3, 4)],
        rng.choice(["beta-factor", "MGL", "alpha-factor", "phi-factor"]),
    )
    levels = {"beta-factor": [len(members)], "MGL": range(2, len(members) + 1)}.get(
        model, range(1, len(members) + 1)
    )
    weights = [rng.uniform(0.05, 0.9) for _ in levels]
    total = 1 if model in ("beta-factor", "MGL") else sum(weights)
    factors = "".join(
        f'<factor level="{n}"><float value="{w / total}"/></factor>'
        for n, w in zip(levels, weights, strict=True)
    )
    law = rng.choice(['<float value="0.05"/>', x("exponential", 1e-5, TIME)])
    parts = x("members", refs(members)) + x("distribution", law) + x("factors", factors)
    group = f'<define-CCF-group name="g" model="{model}">{parts}</define-CCF-group>'
    assert_scram_agrees(mef(f'<atleast min="2">{refs(members)}</atleast>', group))


@needs_scram
@pytest.mark.parametrize(
    "name",
    ["HIPPS/HIPPS", "BSCU/BSCU", "Lift/lift", "SmallTree/SmallTree", "Theatre/theatre",
     "ne574/ne574", "TwoTrain/common_cause", "ThreeMotor/three_motor"],
)  # fmt: skip
def test_scrams_own_examples(name):
    path = EXAMPLES / f"{name}.xml"
    if not path.exists():
        pytest.skip("SCRAM's examples are not installed")
    result = reasoner.load(path).analyse(mission_time=8760)
    assert scram_answer(path) == (result.count, approx(result.probability, rel=2e-5))


def test_what_lies_outside_the_top_event_is_reported_and_not_refused():
    other = gate("other", x("not", refs("e")))
    model = load(mef(refs("e"), other + '<define-event-tree name="v"/>', e=x("mul", 0.5, 0.5)))
    result = model.analyse("top")
    assert result.probability == 0.25 and codes(result.findings) == ["not-computed"] * 2
    with pytest.raises(reasoner.InputError, match="line 2: <not>"):
        model.analyse("other")


@pytest.mark.parametrize(("hypothesis", "is_refused"), [("ab", True), ("ac", False)])
def test_a_substitution_is_refused_if_it_can_apply(hypothesis, is_refused):
    parts = x("hypothesis", x("and", refs(hypothesis))) + x("target", '<constant value="false"/>')
    more = f'<define-substitution name="s">{parts}</define-substitution>'
    model = load(mef(x("and", refs("ab")), more, a="", b="", c=""))
    if is_refused:
        with pytest.raises(reasoner.InputError, match="substitution would change"):
            model.analyse()
    else:
        assert model.analyse().cut_sets == [("a", "b")]


@pytest.mark.parametrize(
    ("law", "message"),
    [
        (x("div", 1, 0), "has no value"),
        (x("GLM", 2, 1, 1, TIME), "argument 1 .* from 0 to 1"),
        (x("periodic-test", 1, 1), "does not take 2"),
        (x("uniform-deviate", 0.3, 0.1), "contradict"),
        (x("mul", 2, TIME), "from 0 to 1"),
        ('<extern-function name="f"/>', "extern-function"),
    ],
)
def test_an_expression_that_is_no_probability_is_refused_at_its_line(law, message):
    with pytest.raises(reasoner.InputError, match=f"line 1: .*{message}"):
        load(mef(refs("e"), e=law)).analyse(mission_time=5)


def test_a_parts_table_adds_repair_and_groups_to_a_finished_tree():
    law = x("exponential", 1e-3, TIME)
    parts = table("*,10,both,0.1", header="name,mttr,ccf_group,beta")
    result = load(mef(x("and", refs("ab")), a=law, b=law), parts).analyse()
    common, own = 1e-3 / 1.001, 9e-3 / 1.009
    assert result.probability == approx(common + (1 - common) * own**2)


def including(href, pointer=""):
    more = f'<xi:include {XI} href="{href}" {pointer}/>'
    return mef(refs("e"), more)


def test_files_in_or_below_the_models_folder_are_included(write):
    event = f'<define-basic-event name="e">{x("mul", 0.5, 0.2)}</define-basic-event>'
    write(x("opsa-mef", event), "data/e.xml")
    for pointer in ("", 'xpointer="xpointer(/opsa-mef/*)"', 'xpointer="element(/1/1)"'):
        path = write(including("data/e.xml", pointer), "main.xml")
        assert reasoner.load(path).analyse().probability == approx(0.1)
        assert len(reasoner.check(path).inputs) == 2


@pytest.mark.parametrize(
    ("href", "message"),
    [
        ("../e.xml", "not in or below"),
        ("link.xml", "not in or below"),
        ("main.xml", "circle"),
        ("no.xml", "no.xml"),
    ],
)
def test_any_other_include_is_refused(write, href, message):
    outside, path = write("<opsa-mef/>", "e.xml"), write(including(href), "model/main.xml")
    (path.parent / "link.xml").symlink_to(outside)
    with pytest.raises(reasoner.InputError, match=f"line 2: .*{message}"):
        reasoner.load(path)


GALILEO = """// A comment; with a semicolon
toplevel "No flow"; "No flow" or valve "Pumps";
"Pumps" 2of3 "P1" "P2" "P3"; /* unused */ spare_part and P1 P2;
valve prob=0.001;
"P1" lambda=1e-4 dorm=0; "P2" lambda = 1e-4; "P3" lambda=1e-4 dorm=0.5;
"""


def test_a_static_galileo_tree_and_our_own_export():
    result, q = load(GALILEO).analyse(mission_time=1000), 1 - exp(-0.1)
    assert (
        result.probability == approx(1 - 0.999 * (1 - 3 * q**2 + 2 * q**3)) and not result.findings
    )
    again = load(reasoner.render(result, "galileo")).analyse(mission_time=1000)
    assert (again.cut_sets, again.probability) == (result.cut_sets, approx(result.probability))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2of3", "wsp", "line 3: Pumps is a wsp gate"),
        ("spare_part and", "spare_part fdep", "fdep"),
        ("2of3", "2of4", "line 3: '2of4' with 3 inputs"),
        ("dorm=0;", "repair=0.1;", "line 5: repair=0.1 is not computed"),
        ("or valve", "or valv", "line 2: valv is not defined. Did you mean valve"),
        ("dorm=0.5;", "dorm=0.5", "no semicolon"),
    ],
)
def test_what_galileo_has_beyond_that_is_refused_by_name(old, new, message):
    with pytest.raises(reasoner.InputError, match=message):
        load(GALILEO.replace(old, new))
