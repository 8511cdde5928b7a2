"""From the statements about one basic event to its failure model."""

import math
from collections.abc import Callable
from typing import NamedTuple

from reasoner.common.columns import LAW_COLUMNS, PARAMETERS, UPKEEP_COLUMNS
from reasoner.common.findings import Finding
from reasoner.common.names import Element
from reasoner.laws.events import Spread
from reasoner.laws.models import FailureModel, model_with
from reasoner.model.parts.statements import EXACT, PATTERN, TYPE, Rank, Statement
from reasoner.model.parts.values import bad_value, best, chosen

NO_BETA = -1.0
"""For a member that leaves it to another to give the group's beta."""


class FailureData(NamedTuple):
    name: str
    elements: list[Element]
    """What the name refers to. They share one id, as a component and its implied capability do."""
    model: FailureModel
    place: str
    overrides: bool = False
    """Whether it was given apart from the model, and so takes precedence."""
    rank: Rank = (EXACT, 0)
    spread: Spread | None = None
    ccf_group: str | None = None
    beta: float = 0
    """The part of the model's rate or probability that goes to the group."""

    @property
    def id(self) -> str:
        return self.elements[0].id


def has_law(statement: Statement) -> bool:
    return not statement.values.keys().isdisjoint(LAW_COLUMNS)


def failure_data(statements: list[Statement], findings: list[Finding]) -> list[FailureData]:
    """The model's own data, and then that which overrides it."""
    data = _merged(statements, findings)
    own = [one for one in statements if not one.overrides]
    if data and data.overrides and (replaced := _merged(own, [])) and replaced.rank == data.rank:
        return [replaced, data]
    return [data] if data else []


def _merged(statements: list[Statement], findings: list[Finding]) -> FailureData | None:
    """The best row with a law decides. Other rows add what fits that law."""
    rivals = best(filter(has_law, statements))
    rivals = [one for one in rivals if one.overrides] or rivals
    extras = {
        column: one
        for column in (*UPKEEP_COLUMNS, "error_factor", "ccf_group", "beta", "draw")
        if (one := chosen(statements, column, findings, _reader(column)))
    }
    if not rivals:
        _refuse_extras(extras, findings)
        return None
    first, *others = rivals
    if first.rank == (PATTERN, 0) and any(
        has_law(one) and one.rank[0] == TYPE for one in statements
    ):
        text = (
            f"{first.place}: the row * wins over the failure data of each part's type. "
            "For a fallback, use --default-probability."
        )
        findings.append(Finding("unused-data", "warning", text, (), (first.place,)))
    values, *rival_values = (_law_values(one, statements, findings) for one in rivals)
    for other, its in zip(others, rival_values, strict=True):
        if its != values:
            findings.append(conflict(first, _worded(values), other, _worded(its)))
    model = _model(first, values, extras, findings)
    if not model:
        return None
    overrides = first.overrides or any(one.overrides for one in extras.values())
    data = FailureData(first.name, first.elements, model, first.place, overrides, first.rank)
    if (factor := _number(extras, "error_factor") or 1) > 1:
        draw = extras["draw"].values["draw"] if "draw" in extras else first.row or first.place
        data = data._replace(spread=Spread(factor, draw))
    return _with_group(data, extras, findings)


def _reader(column: str) -> Callable[[str], object]:
    return PARAMETERS[column].read if column in PARAMETERS else str.casefold


def _number(chosen_rows: dict[str, Statement], column: str) -> float | None:
    one = chosen_rows.get(column)
    return one and PARAMETERS[column].read(one.values[column])


def _law_values(
    one: Statement, statements: list[Statement], findings: list[Finding]
) -> dict[str, float]:
    """A Weibull law may have its shape from one row and its scale from another."""
    rows = {column: one for column in LAW_COLUMNS if column in one.values}
    for column in (
        ("weibull_shape", "weibull_scale") if any(c.startswith("weibull") for c in rows) else ()
    ):
        if column not in rows and (other := chosen(statements, column, findings, _reader(column))):
            rows[column] = other
    values = {column: _number(rows, column) or 0.0 for column in rows}
    if mtbf := values.pop("mtbf", None):
        if not values:
            values["failure_rate"] = 1 / mtbf
        elif not math.isclose(values.get("failure_rate", 0) * mtbf, 1, rel_tol=0.05):
            text = (
                f"the MTBF of {one.name} is not used, as it has a {next(iter(values))} too. "
                "Keep one."
            )
            findings.append(
                Finding("unused-data", "warning", f"{one.place}: {text}", (one.name,), (one.place,))
            )
    return values


def _model(
    law: Statement, values: dict[str, float], extras: dict[str, Statement], findings: list[Finding]
) -> FailureModel | None:
    """A default from a pattern or a type gives way if it does not fit what a better row says."""
    rank = law.rank
    for column in sorted(extras.keys() & UPKEEP_COLUMNS, key=lambda c: (extras[c].rank, c)):
        more = values | {column: _number(extras, column) or 0.0}
        is_for_all_modes = extras[column].rank[1] % 1 and "probability" in values
        if model_with(more) or (extras[column].rank <= rank and not is_for_all_modes):
            values, rank = more, min(rank, extras[column].rank)
    if model := model_with(values):
        return model
    problem = (
        f"{law.name} has {' and '.join(values)}, which make no failure model. Give a probability; "
        "a failure_rate with mttr, test_interval or exposure as needed; or both Weibull columns."
    )
    findings.append(bad_value(law.name, law.place, problem))
    return None


def _with_group(
    data: FailureData, extras: dict[str, Statement], findings: list[Finding]
) -> FailureData:
    if group := extras.get("ccf_group"):
        beta = _number(extras, "beta")
        name = " ".join(group.values["ccf_group"].split())
        return data._replace(ccf_group=name, beta=NO_BETA if beta is None else beta)
    if _number(extras, "beta"):
        problem = (
            f"{data.name} has a beta but no ccf_group. Name the group that it shares a cause with."
        )
        findings.append(bad_value(data.name, extras["beta"].place, problem))
    return data


def _refuse_extras(extras: dict[str, Statement], findings: list[Finding]) -> None:
    exact = {column: one for column, one in extras.items() if one.rank[0] == EXACT}
    for one in list(exact.values())[:1]:
        problem = (
            f"{one.name} has {' and '.join(exact)}, but no failure_rate or probability. Add one."
        )
        findings.append(bad_value(one.name, one.place, problem))


def _worded(values: dict[str, float]) -> str:
    return ", ".join(f"{column} {value:g}" for column, value in values.items())


def conflict(
    first: Statement | FailureData, law: object, second: Statement | FailureData, other_law: object
) -> Finding:
    text = (
        f"{second.place}: {second.name} has the {other_law}, "
        f"but also the {law} ({first.place}). Keep one."
    )
    return Finding("bad-value", "error", text, (second.id,), (second.place, first.place))
