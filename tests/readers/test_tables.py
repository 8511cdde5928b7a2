import datetime

import pytest
from pytest import approx

import reasoner
from tests.support import codes, load
from tests.support.workbooks import workbook

CONNECTIONS = "source,target,resource,demand\npömp 1,tap,water,\npömp 2,tap,water,1\n"
DATA = "name,probability\npömp 1,0.5\npömp 2,0.025\ntap,0\n"


def assert_is_the_example(model, notes=()):
    result = model.analyse("tap", perfect_channels=True)
    assert result.cut_sets == [("tap",), ("pömp 1", "pömp 2")]
    assert result.probability == approx(0.0125) and codes(result.findings) == list(notes)


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace(",", ";").replace(".", ","),
        lambda text: text.replace(",", "\t").encode("utf-16"),
        lambda text: text.replace(",", " | "),
        lambda text: "sep=;\n" + text.replace(",", ";"),
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r"),
        lambda text: "Pump house, rev. B,,\n\n" + text.replace("\n", ",,\n,,,\n"),
        lambda text: text.split("\n")[0].upper() + "\n" + text.partition("\n")[2],
        lambda text: "\n".join(
            ",".join(f'"{cell}"' for cell in line.split(",")[::-1]) for line in text.splitlines()
        ),
        lambda text: "\n".join(
            f"{number or ''},{line}" for number, line in enumerate(text.splitlines())
        ),
        lambda text: (
            text.replace("0.5", "50 %").replace("0.025", '"2,5%"').replace(",1\n", ",1.0\n")
        ),
        lambda text: (
            text.replace("probability", "Probability (%)")
            .replace("0.5", "50")
            .replace("0.025", "2.5")
        ),
        lambda text: text.replace("ö", "o\u0308", 1).replace(" 2", "\xa02\u200b"),
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(save):
    assert_is_the_example(load(save(CONNECTIONS), save(DATA)))


def test_a_code_page_is_never_guessed_silently():
    assert_is_the_example(load(CONNECTIONS.encode("cp1252"), DATA), ["encoding-guessed"])
    assert_is_the_example(load(CONNECTIONS.encode("cp850"), DATA, encoding="cp850"))


def test_one_workbook_holds_both_tables(write):
    connections = [
        ["Pump house"],
        [],
        ["Source", "Target", "Resource", "Demand"],
        ["pömp 1", "tap", "water", 1.0],
        ["pömp 2", None, "water"],
    ]
    path = write(
        workbook(
            connections,
            [["name", "probability"], ["pömp 1", 0.5], ["pömp 2", "2,5%"], ["tap", 0]],
            merged="B4:B5",
        )
    )
    assert_is_the_example(reasoner.load(path))
    assert_is_the_example(reasoner.load(path, data=path))


def test_what_is_not_read_is_named():
    assert_is_the_example(load(CONNECTIONS + CONNECTIONS, DATA), ["header-repeated"])
    assert_is_the_example(load(CONNECTIONS.replace("demand", "remark"), DATA), ["column-ignored"])
    assert_is_the_example(load("x,tap,water\n" + CONNECTIONS, DATA), ["rows-ignored"])
    sheets = (
        [line.split(",") for line in CONNECTIONS.splitlines()],
        [["source", "resource"], ["a", "b"]],
    )
    assert_is_the_example(load(workbook(*sheets), DATA), ["sheet-ignored"])


HEADER = ["source", "target", "resource"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("source,target,resource\n", "no rows"),
        ("source,traget,resource\na,b,r", "row 1: the header has no column target"),
        ("source,target,resource,capactiy\na,b,r,2", "Did you mean capacity"),
        ("source,target,resource,source\na,b,r,c", "two columns source"),
        ("source,target,resource\na,b,r\nc,,r", "row 3: the row has no target"),
        ('source,target,resource\n"a,b,r\nc,d,r', "line 2: a quote is not closed"),
        ("name,probability\na,0,5", "row 2: '5' stands in a column that has no header"),
        ("name,failure rate (per cycle)\na,0.5", "the unit 'per cycle'"),
        (",a,b\na,,1\nb,,", "square matrix"),
        ("source,target,resource\na->b,c,r\na,b->c,r", "Name this channel"),
        (
            workbook([HEADER, ["=A9", "b", "r"]]),
            "row 2: the source is a formula with no stored result",
        ),
        (workbook([HEADER, [datetime.date(2026, 3, 1), "b", "r"]]), "the source is the date"),
        (workbook([HEADER, ["#REF!", "b", "r"]]), "the error #REF!"),
    ],
    ids=lambda value: repr(value[-15:]),
)
def test_a_doubtful_table_is_refused_at_its_row(content, message):
    with pytest.raises(reasoner.InputError, match=message):
        load(content)


def test_two_tables_must_agree_on_the_default_for_loops():
    texts = [f"source,target,resource,loop (default {w})\na,{w},r," for w in ("mixed", "grounded")]
    with pytest.raises(reasoner.ModelError, match="bad-value"):
        load(*texts)
