"""The common cause groups of Open-PSA, as one event for each set of members that fails together."""

from collections.abc import Iterator
from itertools import combinations
from math import comb, isclose

from reasoner.laws.formulas import Evaluation, Expression, folded, number
from reasoner.readers.stated.tree import Description, StatedEvent
from reasoner.readers.trees.mef_definitions import Definition
from reasoner.readers.trees.mef_expressions import ExpressionReader, as_model

_MODELS = ("beta-factor", "MGL", "alpha-factor", "phi-factor")
_MOST_EVENTS = 70_000


def common_causes(
    group: Definition, reader: ExpressionReader
) -> Iterator[tuple[StatedEvent, list[str]]]:
    """Yield each event of a group with its members. That of one member has the member's id."""
    model = group.element.attributes.get("model", "")
    listing = group.part("members").element.children
    members = [reader.definitions.resolve(group, one).id for one in listing]
    if model not in _MODELS or len(members) < 2:
        raise group.error(f"a CCF group needs two members, and a model: {', '.join(_MODELS)}.")
    total = reader.expression(group, group.part("distribution").only_child())
    shares = _shares(model, _factors(group, reader, model, len(members)), len(members))
    if sum(comb(len(members), size) for size in shares) > _MOST_EVENTS:
        raise group.error(
            f"{group.id} makes more than {_MOST_EVENTS:,} events. Use the beta factor."
        )
    place = group.place()
    for size, share in shares.items():
        law = as_model(_of("mul", share, total), place)
        for some in map(list, combinations(members, size)):
            id = some[0] if size == 1 else f"[{' '.join(some)}]"
            label = f"{id}, independently" if size == 1 else f"Common cause of {', '.join(some)}"
            yield StatedEvent(Description(id, label), place, law), some


def _factors(
    group: Definition, reader: ExpressionReader, model: str, size: int
) -> dict[int, Expression]:
    """Return the factors of a group by level. One with no level follows the one before."""
    inner = (one for child in group.element.children for one in (child, *child.children))
    elements = [one for one in inner if one.tag == "factor"]
    first = {"beta-factor": size, "MGL": 2}.get(model, 1)
    factors: dict[int, Expression] = {}
    for element in elements:
        level = element.attributes.get("level", str(max(factors, default=first - 1) + 1)).strip()
        factor = reader.expression(group, group._replace(element=element).only_child())
        if not level.isdecimal() or not 0 <= Evaluation(1.0).of(factor) <= 1:
            raise group.error("a factor needs a whole level, and a value from 0 to 1.", element)
        factors[size if model == "beta-factor" else int(level[:9])] = factor
    levels = list(range(first, min(size + 1, first + len(elements))))
    if not factors or sorted(factors) != levels or len(factors) < len(elements):
        raise group.error(
            f"{group.id} needs one factor for each level from {first}, up to {size} at most."
        )
    total = sum(map(Evaluation(1.0).of, factors.values()))
    is_off = model == "phi-factor" and not isclose(total, 1, abs_tol=1e-4)
    if is_off or (model == "alpha-factor" and not total):
        raise group.error(f"the factors of {group.id} add up to {total:g}. Make that 1.")
    return dict(sorted(factors.items()))


def _shares(model: str, factors: dict[int, Expression], size: int) -> dict[int, Expression]:
    """Return for each level the part of a member's probability that one event of it has."""
    one = number(1)
    if model == "beta-factor":
        return {1: _of("sub", one, factors[size]), size: factors[size]}
    if model == "phi-factor":
        return factors
    if model == "alpha-factor":
        weighed = {level: _of("mul", number(level), alpha) for level, alpha in factors.items()}
        total = _of("add", number(0), *weighed.values())
        parts = {level: _of("div", weight, total) for level, weight in weighed.items()}
    else:
        parts = {}
        for level in (1, *factors):
            stops_here = _of("sub", one, factors.get(level + 1, number(0)))
            gets_here = (factors[lower] for lower in range(2, level + 1))
            parts[level] = _of("mul", stops_here, *gets_here, one)
    return {k: _of("div", part, number(comb(size - 1, k - 1))) for k, part in parts.items()}


def _of(tag: str, *arguments: Expression) -> Expression:
    return folded(Expression(tag, arguments))
