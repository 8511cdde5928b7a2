"""Warnings about options that seem not to say what their author meant."""

from collections.abc import Iterator

from reasoner.analysis.design.space import DesignSpace
from reasoner.analysis.setup.variants import Variants
from reasoner.common.findings import Finding
from reasoner.common.phrases import listed
from reasoner.common.spelling import slips_among


def slips(space: DesignSpace, variants: Variants) -> Iterator[Finding]:
    model, before = space.model, space.before
    known = {(one.code, one.subjects) for one in space.base.loaded.findings}
    for finding in space.whole.loaded.findings:
        is_new = finding.severity == "warning" and (finding.code, finding.subjects) not in known
        if is_new and any(place in variants.option_at for place in finding.places):
            yield finding
    serving = set(space.bearing_on(list(before.architecture.bearers)))
    places = {option: place for place, option in reversed(variants.option_at.items())}
    for option in (one for one in variants.costs if one not in serving):
        text = f"'{option}' adds nothing to any part that the model has. Check its targets."
        yield _finding("unused-option", places[option], text, option)
    alike = (one for one in space.whole.loaded.findings if one.code == "similar-names")
    told = {name for finding in alike for name in finding.subjects}
    pairs = slips_among([*before.architecture.components, *model.architecture.components])
    meant = {new: old for old, new in pairs if new not in told}
    suppliers = {
        model.architecture.bearers[supplier] for supplier, _, _ in model.architecture.dependencies
    }
    for id in (
        id
        for id in model.architecture.component_capabilities
        if id not in before.architecture.bearers
    ):
        part, (place, *_) = model.architecture.bearers[id], model.places([id])[id]
        if (
            part not in suppliers
            and part not in before.architecture.borne
            and not serving.isdisjoint(space.builders[id])
        ):
            text = f"{part} supplies nothing. Check how it is spelt."
            yield _finding("unused-option", place, text, part)
        elif (
            part not in before.architecture.borne
            and (close := meant.get(part)) in before.architecture.borne
        ):
            text = f"{part} is taken as a new part. If it is {close}, spell it so."
            yield _finding("similar-names", place, text, part)
    yield from _new_needs(space, places)


def _new_needs(space: DesignSpace, places: dict[str, str]) -> Iterator[Finding]:
    """Another word for the same resource makes a need, where a second supply was meant."""
    own, resources = (
        set(space.before.architecture.component_capabilities),
        space.before.names.nodes["resource"],
    )
    for (id, resource), parts in space.needs.items():
        if id in own and resource not in resources and (options := sorted(filter(None, parts))):
            has = (
                listed([what for who, what in space.before.architecture.consumes if who == id])
                or "nothing"
            )
            text = (
                f"{places[options[0]]}: with '{options[0]}', {id} needs {resource} as well as "
                f"{has}. If a second supply is meant, use the model's word for the resource."
            )
            yield Finding("added-need", "note", text, (id, resource), (places[options[0]],))


def _finding(code: str, place: str, text: str, subject: str) -> Finding:
    return Finding(code, "warning", f"{place}: {text}", (subject,), (place,))
