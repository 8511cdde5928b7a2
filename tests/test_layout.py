"""The shape of the code: stages that run one way, no circles, and plain docstrings."""

import ast
import re
from graphlib import TopologicalSorter
from importlib import import_module

import reasoner
from tests.support import ROOT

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


def test_the_package_has_only_its_stages_and_few_loose_modules():
    names = {module.split(".")[1] for module in MODULES if "." in module}
    assert names == {*STAGES, "__main__", "version"}


def test_everything_public_opens_with_a_sentence():
    """An override may rely on the sentence of the method that it overrides."""
    lacking = []
    for name, tree in MODULES.items():
        found = [(name, tree)] if name != "reasoner.__main__" else []
        for node in filter(is_public, tree.body):
            found.append((f"{name}.{node.name}", node))
            for method in filter(is_public, node.body if isinstance(node, ast.ClassDef) else ()):
                bases = getattr(import_module(name), node.name).__mro__[1:]
                if not any(hasattr(base, method.name) for base in bases):
                    found.append((f"{name}.{node.name}.{method.name}", method))
        for path, node in found:
            if not re.match(r"(?s)[^\n]+?\S.*?[.?](\s|$)", ast.get_docstring(node) or ""):
                lacking.append(path)
    assert not lacking


def is_public(node):
    is_definition = isinstance(node, ast.ClassDef | ast.FunctionDef)
    if not is_definition or "overload" in map(ast.unparse, node.decorator_list):
        return False
    return not node.name.startswith("_")
