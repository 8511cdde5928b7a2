"""A row that looks like a total, a heading or a remark is passed over only if it is one."""

import pytest
from pytest import approx

import reasoner
from tests.support import load, table
from tests.support.workbooks import workbook

LINKS = table("board,plant,power")
MODES = "name,mode,probability"


def analysed(*texts, **options):
    return load(*texts).analyse("plant", perfect_links=True, perfect="plant", **options)


def warnings(result):
    return [one.code for one in result.findings if one.severity == "warning"]


@pytest.mark.parametrize("tag", ["board", ""])
@pytest.mark.parametrize("header", [MODES, "Tag,Failure mode,PFD"])
@pytest.mark.parametrize("mode", ["Total loss of supply", "Total failure", "Total", "Unknown"])
@pytest.mark.parametrize("chance", [0.1, 0.5])
def test_a_mode_counts_though_it_sounds_like_a_sum_or_a_placeholder(tag, header, mode, chance):
    result = analysed(LINKS, table("board,Partial,0.1", f"{tag},{mode},{chance}", header=header))
    assert result.probability == approx(1 - 0.9 * (1 - chance)) and not warnings(result)


@pytest.mark.parametrize(
    "total",
    [
        ",Total,0.3",
        "board,Total,0.3",
        ",Subtotal,0.4",
        ",Sum of all,0.3",
        "Total,,0.3",
        ",,0.3",
    ],
)
def test_a_true_total_is_passed_over(total):
    result = analysed(LINKS, table("board,trip,0.1", ",burnt,0.2", total, header=MODES))
    assert result.probability == approx(1 - 0.9 * 0.8) and not warnings(result)


def test_a_total_that_is_no_sum_counts_with_a_warning():
    result = analysed(LINKS, table("board,trip,0.1", ",burnt,0.2", ",Total,0.5", header=MODES))
    assert result.probability == approx(1 - 0.9 * 0.8 * 0.5)
    assert warnings(result) == ["rows-in-doubt"]


def test_a_description_may_start_with_total():
    data = table("Total flow meter,board,0.1", header="Description,Tag,PFD")
    assert analysed(LINKS, data).probability == approx(0.1)


def test_a_mode_with_no_tag_and_no_figure_is_still_a_cut_set():
    result = analysed(LINKS, table("board,trip,0.1", ",Bearing,", header=MODES))
    assert ("board.Bearing",) in result.cut_sets and warnings(result) == ["missing-data"]


def test_a_legend_is_no_data():
    data = table("board,0.1,A", ",,", "Legend,,", "A,Critical,", header="Tag,PFD,Class")
    result = analysed(LINKS, data)
    assert result.probability == approx(0.1) and not warnings(result)


def test_a_second_header_of_failure_data_needs_no_gap():
    data = table("plant,1", "Tag,Failure rate (per year)", "board,0.5", header="Tag,Failure rate")
    result = analysed(LINKS, data, mission_time="2 years")
    assert result.probability == approx(0.63212056) and not warnings(result)


@pytest.mark.parametrize(
    ("above", "remark", "below", "is_doubtful"),
    [
        ("Logistic delay (h),48", "", "", True),
        ("Quality factor: 3", "", "", True),
        ("Beta factor,5%", "", "", True),
        ("", "", "Environment factor,3", True),
        ("", "", "* plus 72 h logistic delay", True),
        ("", "excludes 2 weeks of lead time", "", True),
        ("Quality factor,1", "", "", False),
        ("Power factor,0.8", "", "Revision 3", False),
        ("", "overhauled 2 years ago", "", False),
    ],
)
def test_a_remark_that_changes_the_figures_holds_the_gate(above, remark, below, is_doubtful):
    data = f"{above}\n\nTag,Failure rate (1/h),MTTR (h),Remarks\nboard,1e-6,8,{remark}\n{below}\n"
    result = analysed(LINKS, data, require_probability=1e-5)
    assert result.requirements[0].met is (None if is_doubtful else True)
    assert bool(warnings(result)) == is_doubtful


@pytest.mark.parametrize(
    ("title", "cells", "resource", "is_doubtful"),
    [
        ("Installed", ("Yes", "No"), "water", True),
        ("Installed", ("Yes", "Yes"), "water", False),
        ("Remark", ("both pumps required", ""), "water", True),
        ("Remark", ("both required", ""), "power", False),
    ],
)
def test_a_cell_that_denies_the_redundancy_is_warned_of(title, cells, resource, is_doubtful):
    rows = (f"a,plant,water,{cells[0]}", f"b,plant,{resource},{cells[1]}")
    result = analysed(table(*rows, header=f"source,target,resource,{title}"))
    assert warnings(result) == ["column-ignored"] * is_doubtful


def test_a_gate_with_no_data_says_why_the_data_was_not_read():
    with pytest.raises(reasoner.UsageError, match=r"no failure data(?s:.*)'MTBF Jahre' is not"):
        analysed(LINKS, "Tag;MTBF;MTTR\n;Jahre;Tage\nboard;50;3", require_probability=0.1)


def test_a_bad_rate_is_one_error_and_not_also_a_missing_one():
    with pytest.raises(reasoner.ModelError) as refusal:
        load(LINKS, table("board,0.05 per km,8", header="name,failure_rate,mttr"))
    assert ["0.05 per km" in one.message for one in refusal.value.findings] == [True]


@pytest.mark.parametrize(("second", "is_doubtful"), [("Contactor", True), ("Busbar", False)])
def test_equal_figures_for_different_causes_may_add_up(second, is_doubtful):
    data = table("board,0.1,Busbar", f"board,0.1,{second}", header="Tag,PFD,Cause")
    (verdict,) = analysed(LINKS, data, require_probability=0.15).requirements
    assert verdict.met is (None if is_doubtful else True)


@pytest.mark.parametrize(("row", "is_doubtful"), [(",,grid", True), ("grid,,", False)])
def test_a_lone_feed_is_no_heading(row, is_doubtful):
    items = table(
        "grid,Mains,", "board,Board,", row, "plant,Plant,board", header="Tag,Kind,Fed from"
    )
    assert warnings(analysed(items)) == ["rows-ignored"] * is_doubtful


def test_a_second_column_of_supplies_is_warned_of():
    items = table("ups,,", "board,,", "plant,board,ups", header="Tag,Fed from,Control supply from")
    assert warnings(analysed(items)) == ["column-ignored"]


def test_a_tag_may_be_continued():
    data = table("board,trip,0.1", "board (cont.),burnt,0.2", header=MODES)
    assert analysed(LINKS, data).probability == approx(1 - 0.9 * 0.8)


def test_a_title_block_subtotals_and_signatures_are_no_data():
    links = table("board,plant,power", ",,", "Legend:,,", "MCC,Motor control centre,")
    data = (
        "Project,Riverside,Revision,3\n\nTag,PFD\nboard,0.1\nBoards total,0.1\nNote 2,Vendor figure"
    )
    result = analysed(links, f"{data}\nPrepared by,AB\n")
    assert result.probability == approx(0.1) and not warnings(result)


@pytest.mark.parametrize(
    ("rows", "is_doubtful"),
    [
        ([["grid", "board", "power"]], True),
        ([["Origin", "Termination"], ["plant", "board"]], True),
        ([["board", 0.2]], True),
        ([["Item", "Vendor"], ["board", "Acme"]], False),
        ([["Revision", 3]], False),
    ],
)
def test_a_sheet_with_no_header_is_warned_of_if_it_has_rows_of_the_model(rows, is_doubtful):
    links = [["source", "target", "resource"], ["board", "plant", "power"]]
    book = workbook(links, [["name", "probability"], ["board", 0.1]], rows)
    assert warnings(analysed(book)) == ["sheet-ignored"] * is_doubtful


def test_a_column_source_does_not_split_a_header_of_two_rows():
    data = "Tag,Reliability,,Source\n,MTBF (years),MTTR (days),\nboard,1,3.65,vendor"
    result = analysed(LINKS, data)
    assert result.probability == approx(0.01 / 1.01) and not warnings(result)


def test_a_first_column_of_statuses_is_no_signature():
    links = table("Issued,grid,board", "Approved,board,plant", header="Status,From,To")
    data = table("Checked,grid,0.1", "Checked,board,0.2", header="Status,Tag,PFD")
    assert analysed(links, data).probability == approx(1 - 0.9 * 0.8)
