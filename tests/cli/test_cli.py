import json
import os
import signal
import subprocess
import sys
from functools import partial

import pytest

import reasoner
from tests.support import (
    CABLES,
    COMMAND,
    ENGINE,
    ENVIRONMENT,
    PRINTER,
    cables,
    cli,
    cli_json,
    lattice,
    mesh,
    table,
)

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and terminals")


def test_json_has_the_documented_keys():
    result = cli_json(CABLES, "--tle", "f", "--limit", 3, "--tree", "--default-probability", 0.5)
    assert (
        result.items()
        >= {
            "tle": "f",
            "count": 6,
            "count_by_order": {"1": 2, "2": 4},
            "complete": False,
            "complete_to_order": 1,
        }.items()
    )
    assert result["cut_sets"][:2] == [["f"], ["g"]] and result["cut_set_probabilities"] == [
        0.5,
        0.5,
        0.25,
    ]
    assert result["probability"] == 57 / 64 and result["cut_set_shares"][0] == 32 / 57
    assert result["tree"]["gates"][result["tree"]["top"]]["type"] == "or"


def test_the_text_report_has_its_parts_and_warnings_go_to_standard_error():
    done = cli(ENGINE[0], "--tle", "propeller", "--limit", 5)
    for part in (
        "Fault tree",
        "The tree is folded",
        "Single points of failure",
        "The list is incomplete",
        "Assumptions",
    ):
        assert part in done.stdout
    assert (
        "dependency-loop" in done.stderr
        and "dependency-loop" not in done.stdout
        and "\x1b" not in done.stdout
    )


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([PRINTER], "deposit_ink"),
        ([CABLES, "--tle", "deposit inc"], "Did you mean f?"),
        ([CABLES.with_name("cabels.ttl"), "--tle", "f"], "cables.ttl?"),
        ([CABLES.parent, "--tle", "f"], "is a folder"),
        (["--tle", "f"], "Give a MODEL"),
        ([CABLES, "--tle", "f", "--max-ordre", "2"], "--max-order?"),
        ([CABLES, "--tle", "f", "--limit", "-1"], "whole number"),
        ([CABLES, "--tle", "f", "--default-probability", "nan"], "from 0 to 1"),
        ([CABLES, "--tle", "f", "--timeout", "0"], "positive"),
        ([CABLES, "--tle", "f", "-o", "tree.docx"], "Give --format"),
        ([CABLES, "--tle", "f", "-o", "nowhere/tree.svg"], "no such folder"),
        ([CABLES, "--all", "--format", "mef"], "one top event at a time"),
        (["query", CABLES], "Give one of"),
        (["diagnose", CABLES], "--error"),
    ],
)
def test_bad_usage_gets_status_2_and_a_way_forward(words, message):
    done = cli(*words)
    assert (done.returncode, done.stdout) == (2, "") and message in done.stderr


def test_a_broken_model_gets_status_1(write):
    path = write(cables(extra=":psu cig:has :f ."))
    for words in ([path, "--tle", "f"], ["check", path]):
        assert cli_json(*words, status=1)["findings"][0]["code"] == "several-bearers"


@pytest.mark.parametrize(
    ("words", "status"),
    [
        (["--require-order", 2], 1),
        (["--require-order", 2, "--limit", 0, "--excluding", "f", "--excluding", "g"], 1),
        (["--require-order", 2, "--perfect-components"], 0),
        (["--require-order", 3, "--perfect-components", "--max-order", 1], 1),
        (["--require-probability", 0.9, "--default-probability", 0.5], 0),
        (["--require-probability", 0.8, "--default-probability", 0.5], 1),
        (["--require-probability", 1, "--default-probability", 0.5, "--node-budget", 1], 0),
        (
            [
                "--require-probability",
                57 / 64,  # The exact value, which lies between the bounds.
                "--default-probability",
                0.5,
                "--node-budget",
                1,
                "--max-order",
                1,
            ],
            3,
        ),
    ],
)
def test_the_design_gate(words, status):
    done = cli(CABLES, "--tle", "f", *words)
    assert done.returncode == status
    assert ("{" in done.stdout.partition("Requirement NOT MET")[2]) == (status == 1)


def test_an_output_file_is_replaced_whole_or_not_at_all(write):
    path = write("old", "tree.dft")
    assert cli(CABLES, "--tle", "f", "-o", path).returncode == 2
    assert path.read_text() == "old" and list(path.parent.iterdir()) == [path]
    assert cli(CABLES, "--tle", "f", "-o", path, "--default-probability", 0.1).returncode == 0
    assert path.read_text().startswith("toplevel")
    model = write(table("a,b,r"), "model.csv")
    assert "one of the inputs" in cli(model, "--tle", "b", "-o", model).stderr


@pytest.mark.parametrize("words", ["check --rules", "query --program", "query --sparql"])
def test_the_output_overwrites_no_file_that_an_option_names(words, write):
    (command, option), path = words.split(), write("% Mine.", "own.txt")
    done = cli(command, CABLES, option, path, "-o", path, "--format", "text")
    assert "one of the inputs" in done.stderr and path.read_text() == "% Mine."


@pytest.mark.parametrize(
    "words",
    [
        *(
            [*ENGINE, "--default-probability", "0.01", "--limit", "30", "--format", f]
            for f in ("json", "html", "pdf", "xlsx", "turtle")
        ),
        *(["convert", *ENGINE, "--format", syntax] for syntax in ("rdfxml", "jsonld")),
        ["query", *ENGINE, "-e", "{ fault(E) : event(E) } 2.", "--limit", "5"],
    ],
    ids=lambda words: words[-1],
)
def test_the_same_input_gives_the_same_bytes(words):
    one, other = (
        cli(*words, env=ENVIRONMENT | {"PYTHONHASHSEED": seed}, encoding=None).stdout
        for seed in "12"
    )
    assert one and one == other


def test_a_timeout_reports_what_was_found(write):
    words = (
        write(mesh(12)),
        "--tle",
        "n11x11",
        "--loops",
        "grounded",
        "--limit",
        "all",
        "--engine",
        "asp",
        "--timeout",
        4,
    )
    result = cli_json(*words, "--require-order", 1, "--perfect", "source", status=3)
    assert not result["complete"] and result["count"] is None and "time limit" in result["stopped"]


def test_a_timeout_while_writing_leaves_valid_json_that_says_so(write):
    rows = [
        f"t{train}s{step},{f't{train}s{step + 1}' if step < 9 else 'top'},r"
        for train in range(60)
        for step in range(10)
    ]
    path = write("", "sets.json")
    assert (
        cli(
            write(table(*rows)), "--tle", "top", "--limit", "all", "--timeout", 1, "-o", path
        ).returncode
        == 3
    )
    with path.open("rb") as stream:
        stream.seek(max(0, path.stat().st_size - 2000))
        tail = stream.read().decode()
    assert not json.loads("{" + tail[tail.index('"complete"') :])["complete"]


@posix
def test_closed_streams_matter_only_if_the_result_needs_them(tmp_path):
    words, path = (CABLES, "--tle", "f"), tmp_path / "sets.txt"
    assert cli(*words, "-o", path, preexec_fn=lambda: os.closerange(0, 3)).returncode == 0
    assert cli(*words, preexec_fn=lambda: os.close(2)).stdout == path.read_text("utf-8")
    done = cli(*words, preexec_fn=lambda: os.close(1))
    assert done.returncode == 2 and "Standard output is closed" in done.stderr


@posix
def test_ctrl_c_and_a_closed_pipe_end_an_endless_list(write):
    def start():
        words = [
            *COMMAND,
            write(lattice(2, 40)),
            "--tle",
            "top",
            "--limit",
            "all",
            "--timeout",
            "60",
        ]
        # A shell that runs the tests in the background has SIGINT ignored, and children inherit
        # that.
        heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
        process = subprocess.Popen(
            words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=ENVIRONMENT, preexec_fn=heed
        )
        process.stdout.read(100_000)
        return process

    with start() as process:
        process.send_signal(signal.SIGINT)
        assert b"INCOMPLETE" in process.stdout.read(100_000_000)
        assert process.wait(60) == 130 and b"Traceback" not in process.stderr.read()
    with start() as process:
        process.stdout.close()
        assert process.wait(60) == 141 and not process.stderr.read()


@posix
@pytest.mark.parametrize("no_colour", ["", "1"])
def test_colour_is_for_terminals_that_want_it(no_colour):
    reader, terminal = os.openpty()
    cli(
        "check",
        CABLES,
        capture_output=False,
        stdout=terminal,
        env=ENVIRONMENT | {"TERM": "xterm", "NO_COLOR": no_colour},
    )
    assert (b"\x1b[" in os.read(reader, 1000)) == (not no_colour)
    os.close(reader)
    os.close(terminal)


def test_a_label_cannot_steer_the_terminal(write):
    done = cli(write(cables(('"PSU"', '"\\u001B[2Jgone"'))), "--tle", "f")
    assert "\\x1b[2Jgone" in done.stdout and "\x1b" not in done.stdout


def test_a_small_analysis_imports_nothing_heavy():
    script = (
        f"import reasoner, sys; reasoner.load({str(PRINTER)!r}).analyse('deposit_ink'); "
        "print(*sys.modules)"
    )
    modules = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, env=ENVIRONMENT, check=True
    ).stdout.split()
    assert {"clingo", "owlready2"} < set(modules) and not {
        "rdflib",
        "oxidd",
        "openpyxl",
        "pygraphviz",
    } & set(modules)


def test_the_api_refuses_a_misspelt_option():
    with pytest.raises(TypeError, match="max_ordre"):
        reasoner.load(CABLES).analyse("f", max_ordre=1)
