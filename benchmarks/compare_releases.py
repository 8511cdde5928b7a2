"""Give the same generated tables to a release and to this tree, and list where the answers differ.

    python benchmarks/compare_releases.py FOLDER [--tables N] [--seed S]

FOLDER holds the release, from `pip install --target` or `git archive`. Each model is a small sound
plant with one oddity: an awkward name, a further column, a stray row or an unusual number.

The exit status is 1 if a model that the release answered is now refused with no option that reads
it as before, or gets another answer that no finding, newly read column or correction explains.
"""

import argparse
import csv
import json
import math
import os
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import openpyxl

import reasoner

NAMES = (
    "g|t|W|A|h|d|s|a|y|x|min|day|days|unit|Units|Item|part|node|tag|name|id|source|target|from|to"
    "|resource|channel|signal|line|cable|power|probability|1|2|10|007|1e-6|5%|1-2|1.5|*|P*|Note"
    "|Note 1|Note: spare|Key|Remark|tank|total|Total|Sum|sum 2|Total head|Subtotal|mean|DU|FIT"
    "|FIT-1|kW|day tank|Unit 1|pump in 2 days|1) pump|a) pump|(spare)|[new]|* spare|#1|#2 pump"
    '|Err:502|#N/A|-|--|?|none|None|nil|N/A|NA|n.a.|TBD|TBC|unknown|Unknown|ditto|"|as above'
    "|G1, G2|F1 & F2|P-1A/B|oil and gas|A/C|I/O|L1+L2|a;b|=A1|-K1|'-K1|'007|'t Zand|spare|future"
    "|pump  2|P-101|P101|p 101|ch 1|port 2|a->b|a.b|a@b|λ|Pümpe|泵|true|yes|supply|plant 2"
    "|checked|Date|Legend|grid total|board (cont.)"
)
TITLES = (
    "label|type|mode|stops|capacity|lasts|severity|ccf_group|beta|error_factor|draw|unit|units|mttr"
    "|mtbf|MTTF|test_interval|exposure|weibull_shape|availability|PFD|lambda|via|loop|perfect"
    "|direction|directed|source_capacity|name|tag|From|To|supplier|source|target|Notes|Description"
    "|Cable|Line|Link|Medium|Service|Qty|Voting|Failure mode|status|cost|option|Autonomy|id|rate"
)
CELLS = (
    ("checked", "see drawing", "by vendor"), ("1", "2", "8"), ("0.1", "0.02"), ("yes", "no"),
    ("high", "low"), ("8 h", "2 days"), ("-", "?"), ("kW", "bar"), ("a", "b"), ("", "x"), ("",),
)  # fmt: skip
STRAY_ROWS = (
    "|Plant A|Pumps|Note: all checked|Revision,B|Total|Total,0.5|* from the vendor|a|b,|---"
    "|Drawn by:,AB|HEADER|(text),(text)|#comment"
)
NUMBERS = (
    "0|1|1.0|1,0|.5|0,5|0,001|0.100|1,000|1.000|5%|5 %|0,5%|1e-3|1E-03|1,5e-3|+0.1|2|2.0|02|1e0|"
)

Rows = list[list[str]]


@dataclass
class Plant:
    """A connection table and a table of failure data, each with its header."""

    links: Rows
    data: Rows
    top: str = "plant"
    added: str = ""
    """The title of a further column."""

    def rename(self, old: str, new: str) -> None:
        for row in (*self.links[1:], *self.data[1:]):
            row[:] = [new if cell == old else cell for cell in row]
        self.top = new if self.top == old else self.top


def sound_plant(chance: random.Random) -> Plant:
    links = [
        ["grid", "board", "power", "incomer", "", "", "", ""],
        ["diesel", "board", "power", "", "", "", "", ""],
        ["board", "pump", "power", "feeder", "switching", "", "", ""],
        ["pump", "plant", "water", "", "", "running", "1", "1"],
        ["well", "plant", "water", "", "", "running", "1", "1"],
    ]
    titles = ["source", "target", "resource", "channel"]
    titles += ["source_capability", "target_capability", "demand", "capacity"]
    kept = [0, 1, 2, *chance.choice(([], [3], [3, 6], [3, 4, 5, 6, 7]))]
    parts = ["grid", "diesel", "board", "pump", "well", "plant"]
    data = [[name, f"0.0{index}"] for index, name in enumerate(parts, 1)]
    for rows in (links, data):
        chance.shuffle(rows)
    header = ["name", chance.choice(("probability", "failure_rate"))]
    return Plant([[row[at] for at in kept] for row in (titles, *links)], [header, *data])


def awkward_name(plant: Plant, chance: random.Random) -> str:
    row = chance.choice((plant.links[1], chance.choice(plant.links[1:]), plant.data[1][:1]))
    olds = chance.sample(
        [cell for cell in row if cell and cell != "1"], chance.choice((1, 1, len(row[:2])))
    )
    news = chance.sample(NAMES.split("|"), len(olds))
    for old, new in zip(olds, news, strict=True):
        plant.rename(old, new)
    return "names " + ", ".join(f"{old} = {new}" for old, new in zip(olds, news, strict=True))


def further_column(plant: Plant, chance: random.Random) -> str:
    rows, title = chance.choice((plant.links, plant.data)), chance.choice(TITLES.split("|"))
    cells, at = chance.choice(CELLS), chance.choice((0, len(rows[0]), len(rows[0])))
    plant.added = title
    for row in rows:
        row.insert(at, title if row is rows[0] else chance.choice(cells))
    return f"column {title} of {'links' if rows is plant.links else 'data'} = {'/'.join(cells)}"


def stray_row(plant: Plant, chance: random.Random) -> str:
    rows, text = chance.choice((plant.links, plant.data)), chance.choice(STRAY_ROWS.split("|"))
    at = chance.choice((0, 1, 3, len(rows)))
    rows.insert(at, rows[0] if text == "HEADER" else text.split(","))
    return f"row {at + 1} of {'links' if rows is plant.links else 'data'} = {text}"


def unusual_number(plant: Plant, chance: random.Random) -> str:
    rows = plant.links if "demand" in plant.links[0] and chance.random() < 0.5 else plant.data
    text = chance.choice(NUMBERS.split("|"))
    for row in rows[1:]:
        row[-1] = text if row[-1] in ("1", "0.01") else row[-1]
    return f"number as {rows[0][-1]} = {text}"


ODDITIES: tuple[Callable[[Plant, random.Random], str], ...] = (
    *[awkward_name] * 4, *[further_column] * 4, stray_row, unusual_number,
)  # fmt: skip


def in_the_trades_words(plant: Plant) -> None:
    """Use headers and columns that only format version 2 reads."""
    plant.links[0][:3] = ["From", "To", "Medium"]
    plant.data[0][:] = ["Tag", "Failure rate (1/year)", "MTTR (h)"]
    for row in plant.data[1:]:
        row.append("8")


def write_files(stem: Path, tables: list[Rows], chance: random.Random) -> list[str]:
    if chance.random() < 0.2:
        book = openpyxl.Workbook()
        for rows in tables:
            sheet = book.create_sheet()
            for row in rows:
                sheet.append(row)
        book.save(f"{stem}.xlsx")
        return [f"{stem}.xlsx"]
    paths = [f"{stem}-{number}.csv" for number in range(len(tables))]
    for path, rows in zip(paths, tables, strict=True):
        with open(path, "w", encoding="utf-8", newline="") as file:
            csv.writer(file, delimiter=chance.choice(",,;\t")).writerows(rows)
    return paths


def write_models(folder: Path, count: int, seed: int) -> list[dict[str, Any]]:
    models: list[dict[str, Any]] = []
    for index in range(count):
        chance = random.Random(f"{seed} {index}")
        plant = sound_plant(chance)
        if is_in_trade := chance.random() < 0.25:
            in_the_trades_words(plant)
        plain = write_files(folder / f"{index}-plain", [plant.links, plant.data], chance)
        oddity = chance.choice(ODDITIES)(plant, chance)
        tables = [plant.links, plant.data]
        if chance.random() < 0.3:
            tables = [plant.links + [[]] * (is_in_trade or chance.randrange(2)) + plant.data]
        paths = write_files(folder / str(index), tables, chance)
        models.append({"oddity": oddity, "paths": paths, "top": plant.top, "added": plant.added})
        models[-1]["plain"] = {"paths": plain, "top": "plant"}
    return models


def answer(model: dict[str, Any], **options: Any) -> dict[str, Any]:
    """Analyse a model with whichever release this process has imported."""
    try:
        loaded = reasoner.load(*model["paths"], **options)
        result = loaded.analyse(model["top"], by="object", mission_time=2, default_probability=1e-3)
    except reasoner.ReasonerError as error:
        return {"refused": str(error)}
    return {
        "sets": sorted(map(sorted, result.cut_sets)),
        "probability": result.probability,
        "findings": {f.message: f.severity for f in result.findings if f.code != "unused-option"},
    }


def agree(old: dict[str, Any], new: dict[str, Any]) -> bool:
    return old["sets"] == new.get("sets") and math.isclose(
        old["probability"] or 0, new["probability"] or 0, rel_tol=1e-9
    )


def verdict(model: dict[str, Any], old: dict[str, Any]) -> tuple[str, str]:
    """Return what became of a model that the release answered, and what the user is told."""
    new = answer(model)
    if agree(old, new):
        return "same", ""
    if "refused" in new:
        remarks = re.findall(r"--column '(remark=.+?)'", new["refused"])
        is_mended = remarks and agree(old, answer(model, column=remarks))
        return "refused, with the option that reads it" if is_mended else "REFUSED", new["refused"]
    for severity in ("warning", "note"):
        for message in new["findings"].keys() - old["findings"].keys():
            if new["findings"][message] == severity:
                return f"changed, with a {severity}", message
    if model["added"] and agree(old, answer(model, column=[f"remark={model['added']}"])):
        return "changed by a column that is now read", "--column remark= gives the old answer."
    if math.isclose(answer(model["plain"])["probability"], new["probability"], rel_tol=1e-9):
        return "corrected to the answer without the oddity", f"It was {old['probability']}."
    return "CHANGED IN SILENCE", f"{old['probability']} is now {new['probability']}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("release", type=Path, nargs="?", metavar="FOLDER")
    parser.add_argument("--tables", type=int, default=2000, help="how many models to try")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    if options.release is None:  # This is the release's process.
        json.dump([answer(model) for model in json.load(sys.stdin)], sys.stdout)
        return 0
    counts: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        models = write_models(Path(folder), options.tables, options.seed)
        answers = subprocess.run(
            [sys.executable, __file__],
            input=json.dumps(models).encode(),
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": str(options.release.resolve())},
            check=True,
        )
        for model, old in zip(models, json.loads(answers.stdout), strict=True):
            kind, told = ("not read before", "") if "refused" in old else verdict(model, old)
            counts[kind] += 1
            if told:
                told = " ".join(told.replace(folder + os.sep, "").split())
                print(kind, model["oddity"], told, sep=" | ", flush=True)
    print(*(f"{count} {kind}" for kind, count in counts.most_common()), sep="\n")
    return int(any(kind.isupper() for kind in counts))


if __name__ == "__main__":
    sys.exit(main())
