"""The root part of a SysML model that `--scope` names."""

from collections import Counter

from reasoner.common.digraph import reachable
from reasoner.common.errors import InputError, UsageError
from reasoner.common.phrases import did_you_mean, listed, nearest
from reasoner.readers.architectures.remarks import Remarks
from reasoner.readers.architectures.sysml_declarations import CONNECTORS, Declaration
from reasoner.readers.architectures.sysml_members import Members


def chosen_root(
    declarations: list[Declaration], wish: str | None, file: str, remarks: Remarks
) -> Declaration:
    """Return the part, part definition or package that `wish` names, or the only likely one."""
    members = Members()
    roots = [one for one in declarations if _may_be_root(one, members)]
    if not roots:
        raise InputError(
            f"{file} holds no part with parts inside it. Give the file that assembles the "
            "system, together with those that it imports."
        )
    names = _names(roots)
    choices = f"Root parts: {listed([repr(name) for name in names.values()], 100)}."
    if wish is not None:
        found = [one for one in roots if wish in (names[one], _qualified(one))]
        found = found or [one for one in roots if wish.casefold() == names[one].casefold()]
        found = found or [one for one in roots if wish == one.name]
        if len(found) == 1:
            return found[0]
        hint = did_you_mean(nearest(wish, names.values(), 1))
        problem = "is ambiguous" if found else "is no part with parts inside it"
        raise UsageError(f"{file}: --scope '{wish}' {problem}.{hint} {choices}")
    used = {general for one in declarations for general, _ in one.generals}
    packages = {one for one in roots if one.kind == "package"}
    likely = [one for one in roots if one.is_usage or one not in used]
    likely = [one for one in likely if not (one.is_usage and one.owner in packages)]
    if len(likely) != 1:
        raise UsageError(f"{file}: choose a root part with --scope. {choices}")
    if len(roots) > 1 and likely[0] in packages:
        text = "the package {} is read, as it connects parts itself. --scope chooses one part."
        remarks.guessed(text, names[likely[0]], likely[0].place, may_lose=False)
    return likely[0]


def _may_be_root(declaration: Declaration, members: Members) -> bool:
    is_free = declaration.owner is not None and declaration.owner.kind == "package"
    if declaration.kind != "package" and not (declaration.kind == "part" and is_free):
        return False
    inner = members.of(declaration)
    has_parts = any(one.kind == "part" and one.is_composite for one in inner)
    return has_parts and (declaration.kind == "part" or any(x.kind in CONNECTORS for x in inner))


def _names(roots: list[Declaration]) -> dict[Declaration, str]:
    counts = Counter(one.name for one in roots)
    return {
        one: one.name if one.name and counts[one.name] == 1 else _qualified(one) for one in roots
    }


def _qualified(declaration: Declaration) -> str:
    owners = reachable(lambda one: [one.owner] if one.owner else [], [declaration])
    return "::".join(one.name for one in reversed(owners) if one.name) or declaration.place
