"""A unit of Open-PSA is applied once, or the reading is named in a warning."""

from math import expm1

import pytest
from pytest import approx

import reasoner
from tests.support import load

HOURS = 1000
TIME, TIME_IN_YEARS = "<system-mission-time/>", '<system-mission-time unit="years"/>'


def x(tag, *parts):
    texts = (part if isinstance(part, str) else f'<float value="{part}"/>' for part in parts)
    return f"<{tag}>{''.join(texts)}</{tag}>"


def p(name):
    return f'<parameter name="{name}"/>'


def law(rate, time=TIME):
    return x("exponential", rate, time)


ANNUAL, VENDOR, HOURLY, LIFE = map(p, ("annual", "vendor", "hourly", "life"))
PARAMETERS = {
    "annual": ("years-1", x("add", 0.05)),
    "vendor": ("fit", '<float value="500"/>'),
    "hourly": ("hours-1", '<float value="2e-5"/>'),
    "life": ("years", '<float value="2"/>'),
    "year": ("hours", '<float value="8760"/>'),
    "plain": ("float", '<float value="2"/>'),
    "divided": ("hours-1", x("div", ANNUAL, 8760)),
    "worked": ("hours-1", x("div", ANNUAL, 4000)),
    "halved": ("hours-1", x("mul", ANNUAL, 0.5)),
    "raised": ("years-1", x("mul", HOURLY, 8760)),
    "inverse": ("years-1", x("div", 1, LIFE)),
    "mission": ("years", x("div", TIME, 8760)),
    "half-mission": ("years", x("mul", TIME, 0.5)),
    "mislabelled": ("fit", x("mul", 500, 1e-9)),
}
PER_YEAR = 0.05 * HOURS / 8760


def model(expression, more=""):
    parameters = "".join(
        f'<define-parameter name="{name}" unit="{unit}">{body}</define-parameter>'
        for name, (unit, body) in PARAMETERS.items()
    )
    event = f'<define-basic-event name="e">{expression}</define-basic-event>' if expression else ""
    top = '<define-gate name="top"><basic-event name="e"/></define-gate>'
    return load(f"<opsa-mef>{top}{event}{parameters}{more}</opsa-mef>")


def analysed(expression, more=""):
    result = model(expression, more).analyse(mission_time=HOURS)
    return result.probability, [one for one in result.findings if one.code == "unit-guessed"]


@pytest.mark.parametrize(
    ("expression", "expected_failures"),
    [
        (law(ANNUAL), PER_YEAR),
        (law(ANNUAL, TIME_IN_YEARS), PER_YEAR),
        (law(HOURLY, TIME_IN_YEARS), 0.02),
        (law(ANNUAL, LIFE), 0.1),
        (law(ANNUAL, 8760), 0.05),
        (law(HOURLY, LIFE), 2e-5 * 17520),
        (law(VENDOR, 24), 500e-9 * 24),
        (law(x("mul", ANNUAL, 0.01)), PER_YEAR / 100),
        (law(x("div", 1, LIFE)), 10 * PER_YEAR),
        (law(x("add", ANNUAL, VENDOR, HOURLY)), PER_YEAR + 5e-4 + 0.02),
        (law(x("div", ANNUAL, 8760)), PER_YEAR),
        (law(x("div", ANNUAL, 8766)), 50 / 8766),
        (law(x("div", ANNUAL, p("year"))), PER_YEAR),
        (law(x("div", x("div", ANNUAL, 365), 24)), PER_YEAR),
        (law(x("mul", 3, ANNUAL, x("div", 1, x("mul", 24, 365)))), 3 * PER_YEAR),
        (law(x("mul", ANNUAL, 1.14e-4)), 0.05 * 0.114),
        (law(x("div", x("add", ANNUAL, ANNUAL), 8760)), 2 * PER_YEAR),
        (law(x("div", x("lognormal-deviate", ANNUAL, 3, 0.95), 8760)), PER_YEAR),
        (law(x("div", x("ite", x("lt", TIME, 5), 0, ANNUAL), 8760)), PER_YEAR),
        (law(x("div", ANNUAL, 8760), 24), 0.05 * 24 / 8760),
        (law(x("mul", VENDOR, 1e-9)), 5e-4),
        (law(x("div", VENDOR, x("pow", 10, 9))), 5e-4),
        (law(2e-5, x("mul", LIFE, 8760)), 2e-5 * 17520),
        (law(x("mul", HOURLY, 8760), LIFE), 2e-5 * 17520),
        (law(ANNUAL, x("div", TIME, 8760)), PER_YEAR),
        (law(p("divided")), PER_YEAR),
        (law(p("worked")), 50 / 4000),
        (law(p("halved")), PER_YEAR / 2),
        (law(p("raised")), 0.02),
        (law(p("inverse")), 10 * PER_YEAR),
        (law(0.05, p("mission")), PER_YEAR),
        (law(HOURLY, p("mission")), 0.02),
        (law(ANNUAL, p("half-mission")), PER_YEAR / 2),
        (x("Weibull", LIFE, 2, 0, TIME), (HOURS / 17520) ** 2),
        (x("periodic-test", ANNUAL, 0.1, 0.1, x("div", TIME, 8760)), PER_YEAR - 0.005),
        (x("sub", 1, x("exp", x("neg", x("mul", ANNUAL, TIME)))), PER_YEAR),
        (x("sub", 1, x("exp", x("neg", x("mul", ANNUAL, x("div", TIME, 8760))))), PER_YEAR),
        (x("sub", 1, x("exp", x("div", x("neg", x("mul", ANNUAL, TIME)), 8760))), PER_YEAR),
        (x("sub", 1, x("exp", x("neg", x("mul", VENDOR, 24)))), 500e-9 * 24),
    ],
)
def test_a_unit_is_applied_once_and_in_silence(expression, expected_failures):
    assert analysed(expression) == (approx(-expm1(-expected_failures)), [])


def test_a_plain_factor_of_an_hourly_rate_may_be_a_time():
    assert analysed(x("add", 0.001, x("mul", HOURLY, 24))) == (approx(0.00148), [])


@pytest.mark.parametrize(
    ("expression", "probability", "name", "may_be_higher"),
    [
        (ANNUAL, 0.05, "annual", True),
        (HOURLY, 2e-5, "hourly", True),
        (VENDOR, 5e-7, "vendor", True),
        (x("mul", ANNUAL, 2), 0.1, "annual", True),
        (x("mul", 1e-5, LIFE), 0.1752, "life", True),
        (law(ANNUAL, 2), -expm1(-0.1 / 8760), "annual", True),
        (law(ANNUAL, p("plain")), -expm1(-0.1 / 8760), "plain", True),
        (law(1e-5, LIFE), -expm1(-0.1752), "life", False),
        (x("sub", 1, law(1e-5, LIFE)), 1 + expm1(-0.1752), "life", True),
        (law(0.05, TIME_IN_YEARS), 1, "system-mission-time", False),
        (law(1e-5, '<system-mission-time unit="fit"/>'), -expm1(-0.01), "mission-time", True),
        (law(x("div", ANNUAL, 8000)), -expm1(-PER_YEAR / 8000), "annual", True),
        (law(x("div", ANNUAL, 365)), -expm1(-PER_YEAR / 365), "annual", True),
        (law(x("mul", VENDOR, 1e-6)), 5e-10, "vendor", True),
        (law(x("add", ANNUAL, 1e-5)), -expm1(-PER_YEAR - 0.01), "annual", True),
        (law(p("mislabelled")), -expm1(-5e-4), "mislabelled", True),
        (law(ANNUAL, x("div", TIME, 8000)), -expm1(-PER_YEAR / 8000), "annual", True),
        (law(VENDOR, x("div", TIME, 1e9)), 5e-13, "vendor", True),
        (law(p("year")), 1, "year", True),
    ],
)
def test_a_guess_names_the_parameter(expression, probability, name, may_be_higher):
    found, (warning,) = analysed(expression)
    assert found == approx(probability)
    assert (warning.code, warning.severity, warning.subjects) == ("unit-guessed", "warning", ("e",))
    assert name in warning.message
    assert bool(warning.doubt and warning.doubt.is_about_numbers) == may_be_higher


def test_a_guess_bears_on_every_event_of_a_common_cause_group():
    members = x("members", '<basic-event name="e"/><basic-event name="f"/>')
    body = members + x("distribution", law(ANNUAL, 2)) + x("factor", 0.1)
    group = f'<define-CCF-group name="g" model="beta-factor">{body}</define-CCF-group>'
    _, (warning,) = analysed("", group)
    assert warning.subjects == ("e", "f", "[e f]")


def test_an_export_has_hours_and_reads_back_in_silence():
    result = model(law(x("lognormal-deviate", ANNUAL, 3, 0.95))).analyse(mission_time=HOURS)
    again = load(reasoner.render(result, "mef")).analyse()
    assert (again.probability, again.findings) == (approx(-expm1(-PER_YEAR)), ())
