"""The recipes of docs/architecture.md, each added from outside the package as it is printed."""

import gc
import math
import re
import sys
from types import ModuleType

import pytest
from pytest import approx

import reasoner
from reasoner.analysis.setup.configured import ConfiguredModel
from reasoner.api.model import loaded_of
from reasoner.common import columns
from reasoner.common.options.groups import Modelling
from reasoner.faulttree.evaluation import State
from reasoner.faulttree.gates import FAILURE_RULES
from reasoner.faulttree.labels import GATE_KINDS
from reasoner.readers import registry
from tests.support import PREFIXES, ROOT, as_sets, codes, findings, load, table

PAGE = (ROOT / "docs" / "architecture.md").read_text("utf-8")
TWO_PUMPS = table("a,top,r", "b,top,r")
PLAIN = {"by": "object", "perfect_channels": True, "perfect": "top"}


@pytest.fixture
def follow(tmp_path):
    """Follow the recipe under a heading, and take it all back after the test."""
    tables = [one for name, one in vars(columns).items() if name.isupper() and type(one) is dict]
    before = [(one, one.copy()) for one in (*tables, GATE_KINDS)]
    rule_files, module = FAILURE_RULES.copy(), ModuleType("recipe")
    sys.modules["recipe"] = module

    def follow(heading):
        section = PAGE.partition(f"### {heading}\n")[2].partition("\n#" + "## ")[0]
        for kind, text in re.findall(r"^```(\w+).*\n((?s:.*?))^```", section, re.M):
            if kind == "python":
                exec(text, vars(module))
            else:
                (tmp_path / "recipe.lp").write_text(text)
                FAILURE_RULES.append(str(tmp_path / "recipe"))

    yield follow
    FAILURE_RULES[:] = rule_files
    for one, entries in before:
        one.clear()
        one.update(entries)
    vars(sys.modules.pop("recipe")).clear()
    gc.collect()


def converted(model):
    yield load(reasoner.render(model, "turtle"))
    yield load(reasoner.render(model, "xlsx"))


LOCKOUTS = {
    "parts table": [TWO_PUMPS, "name,lockout\na,yes\nb,no"],
    "other header": [TWO_PUMPS, "Tag,Locked out\na*,Yes"],
    "type": [TWO_PUMPS, "name,type,lockout\na,spare,\nspare,,yes"],
    "connection table": ["source,target,resource,lockout\na,top,r,yes\nb,top,r,"],
    "graph": [TWO_PUMPS, PREFIXES + ":a a cig:Component ; cigr:lockout true ."],
}


@pytest.mark.parametrize("texts", LOCKOUTS.values(), ids=LOCKOUTS)
def test_a_column_is_read_obeyed_and_converted(follow, texts):
    follow("A column")
    model = load(*texts)
    for one in (model, *converted(model)):
        result = one.analyse("top", **PLAIN)
        assert (result.cut_sets, codes(result.findings)) == ([("b",)], [])
    asked = model.query('fault("b"). #show e : error("top").', **PLAIN)
    assert asked.answers == (("e",),)


def test_a_column_is_checked_and_compared(follow):
    follow("A column")
    (finding,) = findings(TWO_PUMPS, "name,lockout\na,perhaps")
    assert finding.code == "bad-value" and "row 2" in finding.message
    assert finding.message.endswith("Write yes or no.")
    difference = reasoner.diff(load(TWO_PUMPS), load(*LOCKOUTS["parts table"]), "top", **PLAIN)
    assert difference.worse and "added: a lockout: yes" in map(str, difference.changes)


def test_without_its_declaration_the_column_means_nothing():
    model = load(*LOCKOUTS["connection table"])
    assert model.analyse("top", **PLAIN).cut_sets == [("a", "b")]


WEAR = {
    "table": "name,wear\na,0.002\nb,0.004",
    "graph": PREFIXES + ":a a cig:Component; cigr:wear 0.002. :b a cig:Component; cigr:wear 0.004.",
}


@pytest.mark.parametrize("data", WEAR.values(), ids=WEAR)
def test_a_law_is_read_computed_converted_and_exported(follow, data):
    follow("A failure law")
    model, exact = load(TWO_PUMPS, data), -math.expm1(-0.1) * -math.expm1(-0.2)
    for one in (model, *converted(model)):
        result = one.analyse("top", mission_time=10, **PLAIN)
        assert (result.probability, codes(result.findings)) == (approx(exact), [])
    assert load(reasoner.render(result, "mef")).analyse(mission_time=10).probability == approx(
        exact
    )
    mean = model.analyse("top", mission_time=10, measure="average", **PLAIN).probability
    times = [(step + 0.5) / 100 for step in range(1000)]
    values = [math.expm1(-0.001 * t * t) * math.expm1(-0.002 * t * t) for t in times]
    assert mean == approx(sum(values) / 1000, rel=1e-4)


def test_a_law_is_checked_and_shares_a_common_cause(follow):
    follow("A failure law")
    assert codes(findings(TWO_PUMPS, "name,wear\na,-1")) == ["bad-value"]
    model = load(TWO_PUMPS, "name,wear,ccf_group,beta\na,0.002,g,0.5\nb,0.002,g,0.5")
    half = -math.expm1(-0.05)
    result = model.analyse("top", mission_time=10, **PLAIN)
    assert result.probability == approx(half + (1 - half) * half**2)


def test_a_switch_is_off_for_the_engines_and_can_be_moved(follow):
    follow("A condition or a switch")
    model = load(TWO_PUMPS)
    result = model.analyse("top", **PLAIN)
    assert result.cut_sets == [("a", "b")]
    assert "a->top is open" in {gate.label for gate in result.tree.gates.values()}
    logic = ConfiguredModel(loaded_of(model), Modelling(**PLAIN)).logic(["top"])
    switch, top = logic.nodes["opened", "a->top.r.in", ""], logic.gates["top"]
    state = State(logic.circuit, [logic.event_numbers["b"]])
    assert not state.failed[top]
    assert top in state.change({switch: True}) and state.failed[top]
    assert top in state.change({switch: False}) and not state.failed[top]


def test_a_format_is_one_module_and_one_line(follow, monkeypatch):
    follow("A format")
    monkeypatch.setattr(registry, "READERS", [*registry.READERS, "recipe"])
    result = load("ARROWS\na => top\nb => top").analyse("top", **PLAIN)
    assert as_sets(result.cut_sets) == {frozenset("ab")}
