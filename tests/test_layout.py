"""The shape of the code: stages that run one way, no circles, and one place for each addition."""

import ast
import sys
from dataclasses import dataclass
from graphlib import TopologicalSorter
from types import ModuleType

from pytest import approx

import reasoner
from reasoner.laws.models import FailureModel, model_with
from reasoner.readers import registry
from reasoner.readers.stated.model import Component, Connection, Part, StatedModel
from tests.support import ROOT, load

STAGES = [
    *("common", "runtime", "laws"),
    *("readers", "graph", "asp", "model", "faulttree", "engines", "analysis", "reports"),
    *("api", "cli"),
]
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): ast.parse(
        path.read_text("utf-8")
    )
    for path in (ROOT / "reasoner").rglob("*.py")
}


def imports_of(module):
    """By any route: in functions, for types only, or by a string that names a module."""
    named = set()
    for node in ast.walk(MODULES[module]):
        if isinstance(node, ast.Import):
            named.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            wholes = [f"{node.module}.{alias.name}" for alias in node.names]
            named.update(whole if whole in MODULES else node.module for whole in wholes)
        elif isinstance(node, ast.Constant) and str(node.value).startswith("reasoner."):
            named.add(node.value)
    return named & MODULES.keys()


def stage_of(module):
    """The small tools that every stage may use come before the first."""
    name = module.split(".")[1]
    return STAGES.index(name) if name in STAGES else -1


def test_no_module_imports_itself_by_any_route():
    order = TopologicalSorter({module: imports_of(module) for module in MODULES}).static_order()
    assert set(order) == MODULES.keys()


def test_no_stage_imports_a_later_one():
    for module in MODULES.keys() - {"reasoner", "reasoner.__main__"}:
        for imported in imports_of(module):
            assert stage_of(imported) <= stage_of(module), f"{module} imports {imported}"


def test_every_package_is_installed():
    settings = (ROOT / "pyproject.toml").read_text("utf-8")
    for path in (ROOT / "reasoner").rglob("__init__.py"):
        assert f'"{".".join(path.parent.relative_to(ROOT).parts)}",' in settings


def test_everything_public_exists_and_every_rule_file_is_used():
    assert all(hasattr(reasoner, name) for name in reasoner.__all__)
    source = "".join(path.read_text("utf-8") for path in (ROOT / "reasoner").rglob("*.py"))
    assert all(f'"{path.stem}"' in source for path in (ROOT / "rules").rglob("*.lp"))


def test_a_format_is_one_module_and_one_line(monkeypatch):
    def read(contents):
        model = StatedModel()
        for content in contents:
            for number, line in enumerate(content.text.splitlines()[1:], 2):
                place, (source, target) = f"{content.name}, line {number}", line.split(" => ")
                model.connections.append(Connection(place, source, target, "flow"))
                model.components.append(Component(place, source, source.upper()))
                model.parts.append(Part(place, source, {"probability": "0.5"}))
        return model

    arrows = ModuleType("arrows")
    arrows.recognises, arrows.read = lambda content: content.text.startswith("ARROWS"), read
    monkeypatch.setitem(sys.modules, "arrows", arrows)
    monkeypatch.setattr(registry, "READERS", [*registry.READERS, "arrows"])
    result = load("ARROWS\na => c\nb => c").analyse("c", perfect="c", perfect_channels=True)
    assert (result.cut_sets, result.probability) == ([("a", "b")], 0.25)
    assert "A" in result.tree.events["a"].label


def test_a_failure_law_is_one_class():
    @dataclass(frozen=True)
    class Linear(FailureModel):
        columns = ("start", "slope")
        start: float
        slope: float

        def probability(self, hours):
            return self.start + self.slope * hours

        def expression(self, mission_time):
            return ""

    assert model_with({"slope": 0.01, "start": 0.1}).probability(10) == approx(0.2)
