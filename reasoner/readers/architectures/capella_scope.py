"""The layer or the functional chain of a Capella project that `--scope` names."""

from reasoner.common.errors import InputError, UsageError
from reasoner.common.phrases import did_you_mean, listed, nearest
from reasoner.readers.architectures.capella_files import LAYERS, Item, Project
from reasoner.readers.stated.topology import Names

CHAINS = ("FunctionalChain", "OperationalProcess")


def chosen_scope(project: Project, wish: str | None) -> Item:
    layers = [one for kind in LAYERS for one in project.of_kind[kind] if one.is_own]
    if not layers:
        raise InputError(
            f"{project.main.name} holds no Capella layer.{_missing(project)} Give the project's "
            ".capella or .melodymodeller file, with its fragments in their places."
        )
    chains = {layer: _chains(project, layer) for layer in layers}
    if wish is None:
        exchanging = {one.layer for one in project.of_kind["FunctionalExchange"]}
        filled = [layer for layer in layers if layer in exchanging]
        if len(filled) != 1:
            raise _refusal(project, "choose a layer or a functional chain with --scope.", chains)
        text = "{} is read, as no other layer has exchanges. --scope chooses another, or a chain."
        project.remarks.guessed(text, filled[0].name, filled[0].place, may_lose=False)
        return filled[0]
    wish = " ".join(wish.split())
    spellings = [(name, layer) for layer in layers for name in (layer.name, LAYERS[layer.kind])]
    for layer in layers:
        for name, chain in chains[layer].items():
            spellings += [(name, chain), (f"{layer.name}/{name}", chain)]
    found = [item for name, item in spellings if name == wish]
    found = found or [item for name, item in spellings if name.casefold() == wish.casefold()]
    if not found:
        hint = did_you_mean(nearest(wish, (name for name, _ in spellings), 1))
        raise _refusal(project, f"--scope '{wish}' is no layer or chain.{hint}", chains)
    scope = next((one for one in found if one.kind in LAYERS), found[-1])
    if scope.kind in CHAINS and scope.layer and len(found) > 1:
        text = (
            "several chains have this name, and the most concrete is read: {}. "
            "--scope LAYER/CHAIN chooses another."
        )
        name = f"{scope.layer.name}/{scope.name}"
        project.remarks.guessed(text, name, scope.place, may_lose=False)
    return scope


def _chains(project: Project, layer: Item) -> dict[str, Item]:
    names = Names()
    chains = (one for kind in CHAINS for one in project.of_kind[kind] if one.layer is layer)
    return {names.fresh(chain.name): chain for chain in chains}


def _refusal(project: Project, problem: str, chains: dict[Item, dict[str, Item]]) -> UsageError:
    names = list(dict.fromkeys(f"'{name}'" for some in chains.values() for name in some))
    return UsageError(
        f"{project.main.name}: {problem} "
        f"Layers: {listed([repr(layer.name) for layer in chains], 20)}. "
        f"Chains: {listed(names, 100) or 'none'}.{_missing(project)}"
    )


def _missing(project: Project) -> str:
    files = [f"{gap.file} ({gap.place})" for gap in project.gaps]
    return f" These fragments are missing: {listed(files)}." if files else ""
