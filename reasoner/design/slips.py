"""Warnings about options that seem not to say what their author meant."""

import re
from collections.abc import Collection, Iterator

from reasoner.design.space import DesignSpace
from reasoner.findings import Finding
from reasoner.phrases import listed, nearest
from reasoner.system.variants import Variants

_ALIKE = 0.8
_SERIAL = re.compile(r"\d+|\b\w\b|(?<=[A-Z]{2})[A-Z]\b")
"""What tells a second part from the first, as in `pump B` or `board 2`."""


def slips(space: DesignSpace, variants: Variants) -> Iterator[Finding]:
    model, before = space.model, space.before
    known = {(one.code, one.subjects) for one in space.base.loaded.findings}
    for finding in space.whole.loaded.findings:
        is_new = finding.severity == "warning" and (finding.code, finding.subjects) not in known
        if is_new and any(place in variants.option_at for place in finding.places):
            yield finding
    serving = set(space.bearing_on(list(before.bearers)))
    places = {option: place for place, option in reversed(variants.option_at.items())}
    for option in (one for one in variants.costs if one not in serving):
        text = f"'{option}' adds nothing to any part that the model has. Check its targets."
        yield _finding("unused-option", places[option], text, option)
    suppliers = {model.bearers[supplier] for supplier, _, _ in model.dependencies}
    for id in (id for id in model.component_capabilities if id not in before.bearers):
        part, (place, *_) = model.bearers[id], model.places([id])[id]
        if (
            part not in suppliers
            and part not in before.borne
            and not serving.isdisjoint(space.builders[id])
        ):
            text = f"{part} supplies nothing. Check how it is spelt."
            yield _finding("unused-option", place, text, part)
        elif part not in before.borne and (close := _slip_for(part, before.components)):
            text = f"{part} is taken as a new part. If it is {close}, spell it so."
            yield _finding("similar-names", place, text, part)
    yield from _new_needs(space, places)


def _slip_for(name: str, known: Collection[str]) -> str | None:
    """One with the same letters, or nearly, that is not merely another of its kind."""
    stem = _SERIAL.sub("", name).casefold().strip(" -_")
    swapped = (one for one in known if sorted(one.casefold()) == sorted(name.casefold()))
    for other in (*swapped, *nearest(name, known, 3, _ALIKE)):
        its = _SERIAL.sub("", other).casefold().strip(" -_")
        is_longer = len(name.split()) != len(other.split())
        if its != stem and _numbers(name) == _numbers(other) and not is_longer:
            return other
    return None


def _numbers(name: str) -> list[str]:
    return re.findall(r"\d+", name)


def _new_needs(space: DesignSpace, places: dict[str, str]) -> Iterator[Finding]:
    """Another word for the same resource makes a need, where a second supply was meant."""
    own, resources = set(space.before.component_capabilities), space.before.names.nodes["resource"]
    for (id, resource), parts in space.needs.items():
        if id in own and resource not in resources and (options := sorted(filter(None, parts))):
            has = listed([what for who, what in space.before.consumes if who == id]) or "nothing"
            text = (
                f"{places[options[0]]}: with '{options[0]}', {id} needs {resource} as well as "
                f"{has}. If a second supply is meant, use the model's word for the resource."
            )
            yield Finding("added-need", "note", text, (id, resource), (places[options[0]],))


def _finding(code: str, place: str, text: str, subject: str) -> Finding:
    return Finding(code, "warning", f"{place}: {text}", (subject,), (place,))
