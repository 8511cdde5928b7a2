"""What a second one of each single point would gain."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from reasoner.analysis.design.trials import Rating, Trial
from reasoner.analysis.design.twins import twin_id, with_twin
from reasoner.model.supply.first_design import FirstDesign
from reasoner.runtime.progress import announce


@dataclass(frozen=True)
class Duplicate:
    """A second part, with the supplies, the consumers and the data of the first."""

    part: str
    single_points: int
    """How many are left, for all top events together."""
    removed: tuple[str, ...]
    """The events that are no single points any more."""
    probability: float | None
    """That of the likeliest top event. It is an upper bound if the exact one is out of reach."""
    gain: float | None
    """The part of that probability which goes."""
    shared: tuple[str, ...]
    """The single points that would stop both alike, such as a supply that they share."""


def single_points(trial: Trial) -> list[tuple[str, str]]:
    """Each with its top event."""
    return [
        (id, top) for top, found in trial.tops.items() for id in found.result.single_points or ()
    ]


def parts_to_duplicate(trial: Trial) -> tuple[list[str], list[str]]:
    """The parts that are single points, and the single points that are no such part: the top
    events' own components, common causes and supplies from outside."""
    model = trial.model.loaded.require_system()
    owners, outside = model.names.owners, model.names.nodes["external"]
    parts: set[str] = set()
    others: set[str] = set()
    for id, top in single_points(trial):
        part = owners.get(id, id)
        if (
            part in model.names.nodes["object"]
            and part != model.architecture.bearers[top]
            and id not in outside
        ):
            parts.add(part)
        else:
            others.add(id)
    return sorted(parts), sorted(
        id for id in others if owners.get(id, id) not in parts or id in outside
    )


def duplicates(trial: Trial, parts: Sequence[str], has_numbers: bool) -> Iterator[Duplicate]:
    before, first = single_points(trial), FirstDesign(trial.model.loaded.require_system())
    for number, part in enumerate(parts):
        announce(f"duplicating {part} ({number + 1:,} of {len(parts):,})")
        model = with_twin(trial.model, part, first)
        doubled = Trial(model, list(trial.tops), trial.options, has_numbers)
        after = single_points(doubled)
        left = sorted({id for id, _ in after})
        yield Duplicate(
            part=part,
            single_points=len(after),
            removed=tuple(sorted({id for id, _ in set(before).difference(after)})),
            probability=doubled.rating.probability,
            gain=_gain(trial.rating, doubled.rating),
            shared=_shared(doubled, part, left),
        )


def _gain(before: Rating, after: Rating) -> float | None:
    if before.probability is None or after.probability is None:
        return None
    gain = 1 - after.probability / before.probability if before.probability else 0.0
    return gain if abs(gain) > 1e-12 else 0.0


def _shared(doubled: Trial, part: str, points: list[str]) -> tuple[str, ...]:
    borne = doubled.model.loaded.require_system().architecture.borne
    errors, both = doubled.errors([(id,) for id in points]), 0
    for id in borne[part]:
        both |= errors.get(id, 0) & errors.get(twin_id(id), 0)
    return tuple(id for index, id in enumerate(points) if both >> index & 1)
