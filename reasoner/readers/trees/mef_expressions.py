"""The expressions of Open-PSA, as failure models."""

import math
from collections.abc import Sequence
from itertools import count, pairwise

from reasoner.common import numbers
from reasoner.common.findings import Finding
from reasoner.laws.formulas import (
    DEVIATES,
    OPERATIONS,
    TIME,
    Evaluation,
    Expression,
    Formula,
    folded,
    number,
)
from reasoner.laws.models import Constant, Exponential, FailureModel, Latent
from reasoner.laws.open_psa_laws import LAWS
from reasoner.readers.files.xml import Element
from reasoner.readers.stated.tree import StatedEvent
from reasoner.readers.trees.mef_definitions import Definition, Definitions
from reasoner.readers.trees.mef_quantities import UNITS, Quantity, product
from reasoner.readers.trees.mef_units import UnitConverter, UnitGuess

_PURE_UNITS = ("bool", "demands")
_LAW_TAGS = {tag for tag, _ in LAWS}
_RANGES = DEVIATES | {key: ranges + "r" for key, (_, ranges) in LAWS.items()}
_BOUNDS = {
    "p": (0, 1, "from 0 to 1"),
    "r": (0, math.inf, "that is not negative"),
    "+": (1e-300, math.inf, "above 0"),
}
_DEEPEST, _MOST_PARTS = 100, 10_000


class ExpressionReader:
    """Reads the expressions of a model, and keeps track of its guesses at units."""

    def __init__(self, definitions: Definitions) -> None:
        self.definitions = definitions
        self.known: dict[Element, tuple[Quantity, dict[UnitGuess, None]]] = {}
        """Each element is read once, so a deviate that several expressions share stays one."""
        self.keys = count(1)
        self._pending: list[UnitGuess] = []
        self._guessed: dict[UnitGuess, dict[str, str]] = {}
        """For each guess at a unit, the events that it bears on, with their places."""

    def expression(self, within: Definition, element: Element) -> Expression:
        """Return a probability, with all its times in hours. Call `used_for` after it."""
        conversion = UnitConverter()
        quantity = self._quantity(within, element, conversion, 0)
        try:
            found = conversion.probability(quantity)
        except (ArithmeticError, ValueError) as error:
            raise within.error(f"this has no value ({error}). Correct it.", element) from None
        # Inside a formula or another law, a lower value may give a higher probability.
        is_one_law = sum(part.tag in _LAW_TAGS for part in found.parts()) == 1
        is_direct = is_one_law and found.tag in _LAW_TAGS
        self._pending += (
            guess if is_direct else guess._replace(may_be_higher=True)
            for guess in conversion.guesses
        )
        return found

    def used_for(self, events: Sequence[StatedEvent]) -> None:
        """Record the events that rest on the expressions that were read since the last call."""
        for guess in self._pending:
            places = self._guessed.setdefault(guess, {})
            places.update((event.description.id, event.place) for event in events)
        self._pending = []

    def findings(self) -> list[Finding]:
        """Return a warning for each guess at a unit, with the events that it bears on."""
        return [guess.finding(places) for guess, places in self._guessed.items()]

    def _quantity(
        self, user: Definition, reference: Element, conversion: UnitConverter, depth: int
    ) -> Quantity:
        within, element, name, unit = self._follow(user, reference)
        if depth > _DEEPEST:
            raise within.error(
                "this is nested too deeply, or refers to itself. Simplify it.", element
            )
        try:
            if element not in self.known:
                own = UnitConverter()
                self.known[element] = self._read(within, element, own, depth), own.guesses
            found, guesses = self.known[element]
            conversion.guesses |= guesses
            if unit not in UNITS:
                return found._replace(name=name)
            return conversion.declared(found, name or f"<{element.tag}>", unit)
        except (ArithmeticError, ValueError) as error:
            raise within.error(
                f"this <{element.tag}> has no value ({error}). Correct it.", element
            ) from None

    def _follow(self, within: Definition, element: Element) -> tuple[Definition, Element, str, str]:
        """Return the expression that a chain of parameters ends in, with its name and unit.

        The name is that of the parameter that states the unit, or else of the first.
        """
        seen: list[str] = []
        units = {element.attributes.get("unit"): ""}
        while element.tag == "parameter":
            within = self.definitions.resolve(within, element)
            body = within.body()
            if body is None or within.id in seen:
                raise within.error(f"the parameter {within.id} leads to no value. Give it one.")
            seen.append(within.id)
            units |= {one.attributes.get("unit"): within.id for one in (within.element, body)}
            element = body
        named = sorted(unit for unit in units if unit and unit not in ("float", "int"))
        if len(named) > 1 or not set(named) <= {*UNITS, *_PURE_UNITS}:
            text = f"the unit is given as {' and '.join(named)}. Give one of {', '.join(UNITS)}."
            raise within.error(text, element)
        unit = named[0] if named else ""
        return within, element, units.get(unit) or next(iter(seen), ""), unit

    def _read(
        self, within: Definition, element: Element, conversion: UnitConverter, depth: int
    ) -> Quantity:
        tag = element.tag
        if tag in ("float", "int", "bool"):
            return Quantity(number(_constant(within, element)))
        if tag == TIME.tag:
            return Quantity(TIME).with_unit("the mission time", "hours")
        if tag not in (*OPERATIONS, "switch", "histogram", *(name for name, _ in _RANGES)):
            raise within.refusal(element)
        parts = [
            self._quantity(within, part, conversion, depth + 1)
            for child in element.children
            for part in (child.children if child.tag in ("case", "bin") else [child])
        ]
        is_random = tag == "histogram" or tag.endswith("-deviate")
        key = f"deviate{next(self.keys)}" if is_random else ""
        found = Expression(tag, tuple(part.written for part in parts), key=key)
        if problem := _wrong_size(found):
            raise within.error(problem, element)
        if tag in ("mul", "div"):
            return product(folded(found), parts, tag == "div")
        arguments, result = conversion.arguments(tag, parts)
        found = found._replace(arguments=tuple(arguments))
        if problem := _out_of_range(found):
            raise within.error(problem, element)
        written = _as_choices(found.arguments) if tag == "switch" else found
        return result._replace(written=folded(written))


def _constant(within: Definition, element: Element) -> float:
    text = element.attributes.get("value", "").strip()
    value = numbers.truth(text) if element.tag == "bool" else numbers.number(text.removeprefix("-"))
    if value is None:
        raise within.error(
            f"the value '{text}' is malformed. Write it with no separators.", element
        )
    return -value if text.startswith("-") else float(value)


def _as_choices(arguments: tuple[Expression, ...]) -> Expression:
    result = arguments[-1]
    for start in reversed(range(0, len(arguments) - 1, 2)):
        result = folded(Expression("ite", (*arguments[start : start + 2], result)))
    return result


def _wrong_size(expression: Expression) -> str | None:
    tag, size = expression.tag, len(expression.arguments)
    if tag in OPERATIONS:
        fits = OPERATIONS[tag][1] <= size <= OPERATIONS[tag][2]
    elif tag in ("switch", "histogram"):
        fits = size % 2 == 1 and (size > 1 if tag == "histogram" else size < 2 * _DEEPEST)
    else:
        fits = (tag, size) in _RANGES
    if not fits:
        return (
            f"<{tag}> does not take {size} arguments. See the Open-PSA format for those it needs."
        )
    if any(index > _MOST_PARTS for index, _ in enumerate(expression.parts())):
        return f"this expression has more than {_MOST_PARTS:,} parts. Simplify it."
    return None


def _out_of_range(expression: Expression) -> str | None:
    tag, size = expression.tag, len(expression.arguments)
    if tag in OPERATIONS or tag == "switch":
        return None
    values = [Evaluation(1.0).of(argument) for argument in expression.arguments]
    for position, need in enumerate(_RANGES.get((tag, size), "")):
        least, most, wanted = _BOUNDS.get(need, (-math.inf, math.inf, ""))
        if not least <= (value := values[position]) <= most:
            return f"argument {position + 1} of <{tag}> is {value:g}. Write a number {wanted}."
    if not _agree(tag, values):
        return f"the arguments of <{tag}> contradict each other. Correct them."
    return None


def _agree(tag: str, values: list[float]) -> bool:
    if tag == "histogram":
        bounds, weights = [values[0], *values[1::2]], values[2::2]
        return all(a < b for a, b in pairwise(bounds)) and min(weights) >= 0 < sum(weights)
    if (tag, len(values)) == ("lognormal-deviate", 3):
        return values[1] >= 1 and 0.5 < values[2] < 1
    if (tag, len(values)) == ("periodic-test", 11):
        return values[6] <= values[3]
    return tag != "uniform-deviate" or values[0] <= values[1]


def as_model(expression: Expression, place: str) -> FailureModel:
    """Return an expression as a failure law: one that a table can state, or else a formula."""
    tags = [argument.tag for argument in expression.arguments]
    if expression.tag == "exponential" and tags[0] == "float" and tags[1] in ("float", TIME.tag):
        rate, time = expression.arguments
        return Exponential(rate.value) if time == TIME else Latent(rate.value, time.value)
    if expression.tag == "float" and 0 <= expression.value <= 1:
        return Constant(expression.value)
    formula = Formula(expression, place)
    formula.probability(None)  # It raises an error if it is out of range.
    return formula
