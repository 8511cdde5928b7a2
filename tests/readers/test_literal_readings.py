"""A cell that could be read to the letter, or as something else, is never decided in silence."""

import pytest

from tests.support import load, table


def analysed(*texts, top="plant"):
    result = load(*texts).analyse(top, by="object", perfect_links=True)
    return result.cut_sets, [one for one in result.findings if one.severity == "warning"]


@pytest.mark.parametrize("cell", ["G1, G2", "F1 & F2", "P-1A/B", "pump A and pump B", "T1\nT2"])
def test_tags_that_nothing_else_names_are_one_part(cell):
    links, name = table(f'"{cell}",plant,power'), " ".join(cell.split())
    sets, (warning,) = analysed(links)
    assert set(sets) == {(name,), ("plant",)}
    assert "is taken as one name" in warning.message and not warning.doubt
    assert analysed(links, table(f'"{cell}",The pair', header="name,label")) == (sets, [])


def test_a_list_that_is_only_partly_known_is_one_part_and_in_doubt():
    sets, (warning,) = analysed(table("tank,G1,fuel", '"G1, G2",plant,power'))
    assert sets == [("G1, G2",), ("plant",)] and warning.doubt


def test_a_list_is_split_where_a_parts_table_names_its_tags():
    data = table("P-1A,0.1", "P-1B,0.1", "plant,0", header="name,probability")
    sets, (warning,) = analysed(table("P-1A/B,plant,water"), data)
    assert sets == [("plant",), ("P-1A", "P-1B")] and warning.doubt


def test_a_target_may_be_named_after_its_sources():
    sets, warnings = analysed(table("A,A and B,x", "B,A and B,y"), top="A and B")
    assert sets == [("A",), ("A and B",), ("B",)] and {w.code for w in warnings} == {
        "several-names"
    }


@pytest.mark.parametrize(
    ("header", "codes"), [("source,target,resource", ["several-names"]), ("From,To,Medium", [])]
)
def test_a_list_of_targets_is_usual_only_in_the_trades_words(header, codes):
    rows = ('tank,"G1, G2",fuel', "G1,plant,power", "G2,plant,power")
    sets, warnings = analysed(table(*rows, header=header))
    assert sets == [("plant",), ("tank",), ("G1", "G2")] and [w.code for w in warnings] == codes


def test_a_dash_is_no_channel_but_may_be_a_resource():
    header = "source,target,resource,channel"
    (note,) = load(table("a,plant,r,-", "b,plant,r,-", header=header)).findings
    assert note.severity == "note" and "'-' names no channel" in note.message
    sets, (warning,) = analysed(table("a,plant,-", "b,plant,-"))
    assert sets == [("plant",), ("a", "b")] and len(warning.doubt.edits) == 2


def test_a_row_with_no_target_is_reported_if_it_would_feed_a_bus():
    rows = ("a,-,r,bus", "b,plant,r,bus")
    _, (warning,) = analysed(table(*rows, header="source,target,resource,channel"))
    assert "row 2: the row has no target" in warning.message


@pytest.mark.parametrize(
    ("rows", "codes"),
    [
        (("a,plant,r,W1", "b,plant,r,W2"), []),
        (("a,plant,r,XLPE", "b,plant,r,XLPE"), ["column-guessed"]),
        (("a,plant,r,old", "a,plant,r,new"), ["column-guessed"]),
    ],
)
def test_a_column_cable_is_in_doubt_where_it_joins_or_doubles_links(rows, codes):
    _, warnings = analysed(table(*rows, header="source,target,resource,Cable"))
    assert [one.code for one in warnings] == codes


def test_a_channel_on_two_lines_is_the_channel_on_one():
    rows = ('a,plant,r,"main \n bus"', "b,plant,r,main bus")
    sets, warnings = analysed(table(*rows, header="source,target,resource,channel"))
    assert (sets, warnings) == ([("main bus",), ("plant",), ("a", "b")], [])


def test_a_part_may_be_called_like_a_total():
    links = table("a,sum 1,r", "sum 1,Sum,r", "Sum,plant,r")
    rows = ["Sum,0.1", "a,0.1", "sum 1,0.1", "plant,0"]
    result = load(links, table(*rows, header="name,probability")).analyse(
        "plant", perfect_links=True
    )
    assert result.probability == pytest.approx(1 - 0.9**3) and not result.findings
    (warning,) = load(links, table(*rows[1:], rows[0], header="name,probability")).findings
    assert "row 5: this row is passed over (a total)" in warning.message
