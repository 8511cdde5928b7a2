"""Lists as engineers keep them give the result of their clean equivalent, or say why not."""

from math import exp

import pytest
from pytest import approx

import reasoner
from tests.support import cables, codes, findings, load, table

CHAIN = [("board",), ("grid",), ("pump",)]
PAIR = "source,target,resource\npump,cooler,water\n"


def analysed(*contents, top="pump", column=(), **options):
    result = load(*contents, column=column).analyse(top, perfect_channels=True, **options)
    return result, [one.code for one in result.findings if one.severity != "note"]


@pytest.mark.parametrize(
    "text",
    [
        "From,To\ngrid,board\nboard,pump",
        "Supplier;Consumer;Utility\ngrid;board;power\nboard;pump;power",
        (
            "Item,Upstream tag,Downstream "
            "tag,Medium,Cable_No.\n1,grid,board,power,W1\n2,board,pump,power,W2"
        ).replace("Item", "Row"),
        "Item,From equipment,To equipment\n1,grid,board\n2,board,pump",
        "Tag,Fed by\ngrid,-\nboard,grid\npump,board",
        "Equipment,Feeds\ngrid,board\nboard,pump\npump,",
        "Tag,Fed from,Feeds\nboard,grid,pump",
        "From,source,target,resource\nx,grid,board,power\ny,board,pump,power",
        "Title:,Plant,Rev:,B\n\nFrom,To\nSection 1,\ngrid,board\n\nSection "
        "2,\nboard,pump\nSubtotal,-",
        "From,To\ngrid,board\n\nsource,target,resource\nboard,pump,power",
        '# Plant\n\nSome "prose", here.\n\n| From | To |\n|:--|--:|\n| **grid** | `board` |\n| '
        "board | pump |\n\nMore.",
        "~~~\nFrom | To\n--- | ---\ngrid | board\nboard | pump\n\nWho | When\n--- | ---\nme | "
        "now\n~~~",
        "\uff26\uff52\uff4f\uff4d\uff0cTo\ngrid\uff0cboard\nboard\uff0cpump",
        'source,target,resource\ngrid,board,power\nboard,pump,""""',
        "source,target,resource,Direction\nboard,grid,power,reverse\nboard,pump,power,forward",
        *(
            f"source,target,resource,channel\ngrid,board,power,{mark}\nboard,pump,power,{mark}\n"
            f"battery,radio,power,{mark}"
            for mark in ("-", "\u2014", "?", "tbd", "T.B.C.", "n/a", "None", "\uff34\uff22\uff24")
        ),
    ],
)
def test_each_is_the_same_chain_with_no_warning(text):
    result, warnings = analysed(text)
    assert (result.cut_sets, warnings) == (CHAIN, [])


def test_other_headers_are_mapped_and_a_mapping_that_fits_nothing_is_reported():
    text = "Giver,Taker,Line\ngrid,board,1\nboard,pump,1\nx,y,1"
    column = {"source": "giver", "target": "Taker", "remark": "Line"}
    assert analysed(text, column=column)[0].cut_sets == CHAIN
    assert analysed(PAIR, column="demand=Load")[1] == ["unused-option"]
    with pytest.raises(reasoner.UsageError, match="Did you mean source"):
        load(text, column="sorce=Giver")


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("From,To\nboard,pump\npanel,pump", "assumed-redundant"),
        ("Tag,Supplier\npump,Acme", "column-guessed"),
        ("From,To,Duty cycle\nboard,pump,0.5", "column-ignored"),
        ("From,To,Status\nboard,pump,Future", "column-ignored"),
        ("From,To,Failure rate\nboard,pump,1e-5", "column-ignored"),
        ("From,To,Demand\nboard,pump,TBD", "value-pending"),
        ("From,To\nboard,pump\nboard,?", "value-pending"),
        ('From,To\nG1,x\n"G1 and the rest",pump', "several-names"),
    ],
)
def test_what_may_change_the_result_is_a_warning(text, code):
    assert analysed(text)[1] == [code]


@pytest.mark.parametrize(
    "cell", ["G1, G2", "G1,G2", "G1;G2", "G1 + G2", "G1/G2", "G1 and G2", "G1\nG2"]
)
def test_a_cell_may_name_several(cell):
    result, warnings = analysed(
        f'source,target,resource\ntank,"{cell}",fuel\n"G1",pump,a\nG2,pump,a'
    )
    assert (result.cut_sets, warnings) == ([("pump",), ("tank",), ("G1", "G2")], ["several-names"])
    result, warnings = analysed(f'source,target,resource\ntank,G1,f\ntank,G2,f\n"{cell}",pump,a')
    assert (result.cut_sets, warnings) == ([("pump",), ("tank",), ("G1", "G2")], ["several-names"])


def test_failure_data_may_name_several():
    links = "source,target,resource\nP-1A,pump,w\nP-1B,pump,w"
    result, warnings = analysed(links, "name,probability\nP-1A/B,0.1\npump,0")
    assert (result.probability, warnings) == (approx(0.01), [])


@pytest.mark.parametrize(
    ("one", "other", "are_alike"),
    [
        ("P-101", "p 0101", True),
        ("P-101", "\uff30\u2013\uff11\uff10\uff11", True),
        ("cooling water", "CoolingWater", True),
        ("1.5 V", "1,5V", True),
        ("1.5 V", "15 V", False),
        ("1.05", "1.5", False),
        ("DB-1-1", "DB-11", False),
        ("+12 V", "-12 V", False),
        ("-12 V", "12 V", False),
        ("DC+", "DC-", False),
        ("泵一", "泵二", False),
    ],
)
def test_names_that_are_alike_are_warned_of(one, other, are_alike):
    for rows in ('"{}",pump,a\n"{}",pump,b', 'a,pump,"{}"\nb,pump,"{}"'):
        warnings = analysed("source,target,resource\n" + rows.format(one, other))[1]
        assert warnings == (["similar-names"] if are_alike else [])


def test_data_in_another_spelling_is_used_unless_the_right_one_is_there():
    links = "source,target,resource\nP-1,pump,w"
    result, warnings = analysed(links, "name,probability\np_01,0.1\npump,0")
    assert (result.probability, warnings) == (0.1, ["similar-names"])
    result, warnings = analysed(links, "name,probability\np_01,0.1\nP-1,0.2\npump,0")
    assert (result.probability, warnings) == (0.2, ["unknown-data"])


@pytest.mark.parametrize(
    "target", ["head,", "PRINT  HEAD,", "print_head,Deposit Ink", "deposit ink,", "f,"]
)
def test_a_row_makes_no_twin_of_what_the_graph_has(target):
    rows = f"source,target,target_capability,resource\ntank,{target},ink"
    assert analysed(cables(), rows, top="f")[0].cut_sets == [("f",), ("g",), ("tank",)]


def test_a_component_that_is_a_channel_too_is_both_in_every_option():
    model = load("source,target,resource,channel\ngrid,motor,power,bar\nbar,meter,reading,")
    assert model.analyse("motor", failed="bar").cut_sets == [()]
    assert model.analyse("motor", perfect="bar").cut_sets == [("grid",), ("motor",)]
    assert model.analyse("motor", excluding="bar").cut_sets == [("grid",), ("motor",)]
    assert {"motor", "meter"} <= model.simulate("bar").errors.keys()


def test_channel_numbers_restart_on_each_card_but_a_bus_stays_one():
    header = "source,target,resource,channel\n"
    inputs = header + "s1,card A,x,DI1\ns2,card B,x,DI1\ns3,card A,y,DI2"
    result = load(inputs).analyse("card A", by="object")
    assert ("s1",) in result.cut_sets and ("card A DI1",) in result.cut_sets
    assert [finding.code for finding in result.findings] == ["channel-numbers"]
    assert not findings(header + "a,pump,x,1\nb,pump,x,1")


def test_an_undirected_link_is_one_channel_both_ways():
    text = "From,To,Medium,Directed\ngrid,east,power,yes\npump,east,power,no"
    result = load(text).analyse("pump", by="object", loops="grounded")
    assert result.single_points == ("east", "grid", "grid->east", "pump", "pump->east")


@pytest.mark.parametrize(
    ("text", "warnings"),
    [
        ("name,λ (FIT)\npump,2000", []),
        ("Tag,FIT\npump,2 000", []),
        ("name,failure rate per million hours\npump,2", []),
        ("name,Failure rate [\u00d710⁻⁶ h⁻¹]\npump,2", []),
        ("name,failure rate (per 10^6 h)\npump,2", []),
        ("name,failure rate (%/1000 h)\npump,0.2", []),
        ("name,failures/year,λ/year\npump,,0.01752", []),
        ("name,failure_rate\n,1/a\npump,0.01752", []),
        ("name,failure_rate\n(text),(FPMH)\npump,2", []),
        ("name,failure_rate,Units\npump,2,per million hours", []),
        ("name,failure_rate,Unit\npump,2e-6,Crude 2", []),
        ("name,failure rate (FIT)\npump,2 FPMH", []),
        ("name,failure_rate\npump,2 \u00d7 10⁻⁶", []),
        ("Opening hours per year: 4000\nname,failure_rate\npump,2e-6", []),
        ("Failure rates per hour\nname,failure_rate\npump,2e-6", []),
        ("All values in FIT\nname,failure_rate\npump,2000", ["unit-guessed"]),
        ("name,failure_rate\npump,2\nNote: rates are per million hours,", ["unit-guessed"]),
        ("MTBF in days\nname,MTBF\npump,20833.3333", ["unit-guessed"]),
        ("Component,MTTF_years\npump,57.0776256", []),
        ("name,MTBF,MTBF unit\npump,3e7,min", []),
        ('name,MTBF\npump,"500,000.0"', []),
        ('name,MTBF\npump,"500,000"', ["number-guessed"]),
        ("name;MTBF\npump;500.000\ncooler;1,5", []),
        ("name,failure_rate,MTBF\npump,2e-6,500000", []),
        ("name,failure_rate,MTBF\npump,2e-6,5", ["unused-data"]),
        ("name,failure_rate,Source,Supplier\npump,2e-6,Site,Acme\ncooler,1e-6,,\nTotal,3e-6,,", []),
        ("Tag,Fed from,MTBF (h)\npump,,500000", []),
    ],
)
def test_each_is_a_rate_of_two_in_a_million_hours(text, warnings):
    result, found = analysed(PAIR, text, mission_time=1000)
    assert (result.probability, found) == (approx(1 - exp(-2e-3), rel=1e-6), warnings)


@pytest.mark.parametrize("cell", ["2 furlongs", "2 h", "1-2", "-1", "1e999"])
def test_a_value_that_is_not_understood_is_an_error(cell):
    (finding,) = findings(PAIR, f"name,failure_rate\npump,{cell}")
    assert finding.code == "bad-value" and "row 2" in finding.message


def test_the_account_covers_every_row_and_column(write):
    text = "Pumps\nTag,λ,Maker\n,FIT,\nDuty,,\npump,5,Acme\ncooler,7,\nTotal,12,\n"
    _, account = reasoner.check(write(PAIR, "a"), write(text, "b")).inputs
    assert (account.kind, account.used) == ("parts table", 2)
    assert sorted(row for one in account.passed_over for row in one.where) == [
        f"row {number}" for number in (1, 3, 4, 7)
    ]
    assert account.columns == (
        ("Tag", "name", None),
        ("λ", "failure_rate", "FIT"),
        ("Maker", None, None),
    )


@pytest.mark.parametrize(
    "text",
    [
        "Tag,Failure rate (per year)\nb,3%",
        "Tag,Failure rate (%/yr)\nb,3%",
        "Tag,Annual failure rate\nb,0.03",
        "Annual failure rates,\nTag,Failure rate\nb,0.03",
        "Tag,Failure rate\nElectrical (per year),\nb,0.03\nMechanical (per million hours),\na,0",
        "Tag,Failure mode,Failure rate (1/yr)\nb,seal,0.01\nb,shaft,0.02\nb,All modes,0.03",
    ],
)
def test_a_rate_per_year_is_read_so_however_it_is_said(text):
    result = load(table("a,b,r"), text).analyse("b", mission_time=8760, default_probability=0)
    assert result.probability == pytest.approx(0.029554466)


@pytest.mark.parametrize(
    ("code", "text"),
    [
        (
            "assumed-redundant",
            "Cable No,From,To,Utility\nW1,a,b,power\n\nTag,Fed from,Utility\nb,a,power",
        ),
        ("similar-names", "From,To\nTX-1,MCC-1\nMCC-1 (cubicle 3),P-101"),
        ("unit-guessed", "From,To\na,b\n\nTag,MTBF (years),Unit\nb,3,months"),
        ("unit-guessed", "From,To\na,b\n\nTag,Failure rate,Remarks\nb,0.03,per year"),
        ("column-ignored", "Tag,Fed from,Fed from 2\nb,a,c"),
        ("column-ignored", "From,To,Remarks\na,b,DELETED rev C"),
        ("column-guessed", "Tag,Name,Fed from\nMCC-1,Main board,TX-1\nP-101,Duty pump,MCC-1"),
        ("column-guessed", "From,To,Service\nP1,H,Pump 1 discharge\nP2,H,Pump 2 discharge"),
        ("rows-in-doubt", "From,To,Utility\na,b,power\nFuture (not installed),,\nc,b,power"),
        ("several-names", "From,To,Utility\nP-101A/B,H,water"),
    ],
)
def test_what_may_be_misread_gets_a_warning(code, text):
    assert codes(one for one in load(text).findings if one.severity == "warning") == [code]


@pytest.mark.parametrize(
    ("arrow", "points"), [("<->", ("a",)), ("<-", ("a",)), ("->", ("a", "g1"))]
)
def test_an_arrow_is_a_direction_and_no_placeholder(arrow, points):
    text = f"From,To,Utility,Direction\ng1,a,power,\ng2,b,power,\na,b,power,{arrow}"
    assert load(text).analyse("a", by="object", perfect_links=True).single_points == points


def test_markdown_may_have_one_dash_to_a_column():
    text = "| From | To | Utility |\n|-|-|-|\n| t1<br>t2 | b | power |\n| t1 | t2 | x |"
    assert load(text).analyse("b", perfect_links=True).cut_sets == [("b",), ("t1",)]
