import pytest
from pytest import approx

import reasoner
from tests.support import cli, cli_json, table

STUDY = """\
# Reviewed
models = ["links.csv"]
data = "parts.csv"
tle = "tap"
perfect_channels = true
mission_time = "2 days"
limit = "all"
output = "report.html"

[title]
system = "Tap <1>"
date = 2026-01-05
"""


@pytest.fixture
def study(write):
    write(table("well,pump,water", "pump,tap,water"), "site/links.csv")
    write("name,probability,failure_rate\nwell,0.5,\npump,,0.01\ntap,0,", "site/parts.csv")
    return write(STUDY, "site/study")


def test_a_study_runs_from_anywhere_and_the_command_line_wins(study):
    assert cli_json(study)["probability"] == approx(1 - 0.5 * 0.618783)
    assert cli_json(study, "--tle", "well")["probability"] == 0.5
    assert len(cli_json(study, "--all")["results"]) == 3
    assert not study.with_name("report.html").exists()
    assert cli(study).returncode == 0
    assert "Tap &lt;1&gt;" in study.with_name("report.html").read_text()


def test_other_commands_take_the_keys_that_they_have_and_account_for_the_rest(study):
    assert cli_json("fmea", study)["top_events"] == ["tap"]
    account = cli_json("check", study)["inputs"][0]
    assert account["passed_over"][0]["where"] == ["tle", "limit", "output"]


def test_python_takes_a_study_as_the_defaults(study):
    model = reasoner.load(study)
    assert model.analyse().probability == approx(1 - 0.5 * 0.618783)
    assert model.analyse("pump", mission_time=0).probability == 0.5
    assert model.fmea().top_events == ("tap",) and reasoner.check(study).conforms


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "perfect_channels",
            "perfect-chanels",
            "line 5: perfect-chanels is no option. Did you mean perfect_channels",
        ),
        ("true", '"no"', "line 5: perfect_channels must be true or false"),
        ('"all"', "-1", "line 7: limit must be a whole number"),
        ('"2 days"', "[1]", "mission_time must be one text or number"),
        ("date = 2026-01-05", "max_order = 2", "Move it above"),
        ('["links.csv"]', '["study"]', "is a study too"),
        ('"tap"', '"tap', "not valid TOML"),
    ],
)
def test_a_mistake_is_refused_at_its_line(study, old, new, message):
    study.write_text(STUDY.replace(old, new))
    with pytest.raises(reasoner.ReasonerError, match=message):
        reasoner.load(study)
