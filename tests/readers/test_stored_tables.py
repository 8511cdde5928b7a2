"""Tables of format version 1 keep their meaning, or a finding says how to get it back."""

import re

import pytest

import reasoner
from tests.support import load, table

LINKS = table("grid,board,power", "diesel,board,power", "board,plant,power")
FIGURES = {"grid": 0.1, "diesel": 0.2, "board": 0.03, "plant": 0.04}
PROBABILITY = 1 - (1 - 0.1 * 0.2) * 0.97 * 0.96
NAMES = [
    "name", "Item", "g", "1e-6", "5%", "Note", "Note 1", "Note: spare", "a) pump", "* spare",
    "Total head", "unknown", "None", "N/A", "TBD", "-", "?", "ditto", "as above", "checked",
]  # fmt: skip


def data(title="", cell=""):
    rows = (f"{name},{value},{cell}" for name, value in FIGURES.items())
    return table(*rows, header=f"name,probability,{title}")


def analysed(*texts, top="plant", **options):
    return load(*texts, **options).analyse(top, by="object", perfect_links=True)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("part", FIGURES)
def test_a_part_with_failure_data_may_have_any_name(part, name):
    top = name if part == "plant" else "plant"
    result = analysed(LINKS.replace(part, name), data().replace(part, name), top=top)
    expected = [("grid", "diesel"), ("board",), ("plant",)]
    assert set(map(frozenset, result.cut_sets)) == {
        frozenset(name if one == part else one for one in some) for some in expected
    }
    assert result.probability == pytest.approx(PROBABILITY)
    assert not [one for one in result.findings if one.severity == "warning"]


def test_data_given_apart_makes_a_placeholder_a_name_too(tmp_path):
    path = tmp_path / "data.csv"
    path.write_text(data().replace("board", "unknown"))
    result = analysed(LINKS.replace("board", "unknown"), data=path)
    assert result.probability == pytest.approx(PROBABILITY)


def test_a_part_and_a_resource_may_both_be_placeholders():
    links = LINKS.replace("board", "None").replace("power", "unknown")
    assert analysed(links, data().replace("board", "None")).probability == pytest.approx(
        PROBABILITY
    )


def test_a_leftover_row_with_a_placeholder_is_named_and_not_refused():
    result = analysed(LINKS, data() + "\nTBD,0.5")
    assert result.probability == pytest.approx(PROBABILITY)
    assert "TBD is not in the model" in result.findings[0].message


def test_a_ditto_mark_is_never_resolved_in_silence():
    result = analysed(LINKS.replace("diesel,board", "diesel,ditto"), data())
    assert result.probability == pytest.approx(PROBABILITY)
    assert "taken as the cell above: the target of row 3" in result.findings[0].message


def test_an_error_as_a_name_in_a_text_file_opens_and_is_in_doubt():
    result = analysed(LINKS.replace("board", "#N/A"))
    assert ("#N/A",) in result.cut_sets
    assert [one.code for one in result.findings if one.doubt] == ["doubtful-cell"] * 3


def test_a_name_may_still_be_given_with_its_apostrophe():
    assert ("-K1",) in analysed(LINKS.replace("plant", "'-K1"), top="'-K1").cut_sets


def test_a_row_that_is_taken_for_a_note_is_named_if_the_model_has_such_a_part():
    rows = table("grid,1e-6,", "Note 1,,MTTR in days", header="name,failure_rate,label")
    findings = load(LINKS.replace("board", "Note 1"), rows).findings
    assert any("(a note), but the model has Note 1" in one.message for one in findings)


def test_a_probability_is_never_a_thousand():
    result = analysed(LINKS, data().replace("0.2", '"1,000"'))
    assert result.probability == pytest.approx(1 - 0.9 * 0.97 * 0.96)
    assert [one.code for one in result.findings] == ["number-guessed"]


@pytest.mark.parametrize(
    ("title", "cell"),
    [
        ("mttr", "8"), ("MTTF", "long"), ("lambda", "1e-6"), ("beta", "x"),
        ("ccf_group", "pumps"), ("stops", "yes"), ("Autonomy", "no"), ("capacity", "large"),
        ("availability", "8"),
    ],
)  # fmt: skip
def test_a_refused_column_of_a_later_format_comes_with_the_option_that_leaves_it(title, cell):
    with pytest.raises(reasoner.ReasonerError) as refusal:
        load(LINKS, data(title, cell))
    (option,) = re.findall(r"--column '(.+?)'", str(refusal.value))
    result = analysed(LINKS, data(title, cell), column=[option])
    assert result.probability == pytest.approx(PROBABILITY)


def test_a_column_of_the_first_format_is_never_offered_as_a_remark():
    with pytest.raises(reasoner.ModelError) as refusal:
        load(LINKS, data("label", "x").replace("0.2", "low"))
    assert "--column" not in str(refusal.value)


@pytest.mark.parametrize("last_cell", ["power", "name"])
def test_figures_in_the_trades_words_may_follow_the_links_with_no_gap(last_cell):
    links = LINKS.replace("source,target,resource", "From,To,Medium").replace("power", last_cell)
    figures = data("Remarks", "checked").replace("name,probability", "Tag,PFD")
    result = analysed(f"{links.rstrip()}\n{figures}")
    assert result.probability == pytest.approx(PROBABILITY)
