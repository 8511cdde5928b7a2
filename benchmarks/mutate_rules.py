"""Mutation testing of rules/: break each rule in turn, and list the breaks that no test notices.

    python benchmarks/mutate_rules.py [rules/FILE.lp[:LINE] ...] [--literals] [--tests PATH ...]

All happens in a temporary copy of the project. The tests first run once with a probe beside each
rule, which shows in which tests that rule fires. Only those can kill its mutants. pytest collects
once, and each mutant gets a fork of that process, so this needs a POSIX system.

The exit status is 0 if every mutant is killed, 1 if not, and 2 if the unbroken rules fail a test.
"""

import argparse
import gc
import importlib
import mmap
import multiprocessing
import os
import pkgutil
import shutil
import signal
import sys
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NamedTuple

import clingo
import pytest
from _pytest.runner import runtestprotocol
from clingo import ast
from clingo.ast import AST, ASTType

ROOT = Path(__file__).resolve().parents[1]
COPIED = ("reasoner", "rules", "ontology", "tests", "examples", "docs", "benchmarks")
DECLARATIONS = (ASTType.Program, ASTType.Defined, ASTType.Comment)
PROBE = "mutant_reached"
HANG_FACTOR, HANG_SECONDS = 10, 30
"""A test hangs once it has taken so many times as long as it did at first, plus so many seconds."""


@dataclass(frozen=True)
class Mutant:
    """One statement of a rule file, deleted or with one literal less."""

    file: str
    index: int
    """The position of the statement in its file."""
    line: int
    change: str
    replacement: str
    condition: str
    """A body that must hold somewhere for the change to have any effect."""

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: {self.change}"


class Outcome(NamedTuple):
    """What became of one test."""

    test: pytest.Item
    failure: str | None
    seconds: float


@cache
def statements(file: str) -> list[AST]:
    """Return the statements of a rule file as it was when first asked for."""
    found: list[AST] = []
    ast.parse_string(Path(file).read_text(encoding="utf-8"), found.append)
    return [statement for statement in found if statement.ast_type != ASTType.Comment]


def mutants_of(file: str, literals: bool) -> Iterator[Mutant]:
    """Yield each deletion of a statement and, with `literals`, of a literal that it can spare."""
    for index, statement in enumerate(statements(file)):
        if statement.ast_type in DECLARATIONS:
            continue
        line, body = statement.location.begin.line, list(getattr(statement, "body", ()))
        condition = "; ".join(map(str, body))
        if statement.ast_type == ASTType.ShowSignature and statement.name:
            condition = f"{statement.name}({','.join('_' * statement.arity)})"
        yield Mutant(file, index, line, f"delete {statement}", "", condition)
        for position, literal in enumerate(body if literals else ()):
            rest = body[:position] + body[position + 1 :]
            if is_safe(shorter := str(statement.update(body=rest))):
                yield Mutant(
                    file, index, line, f"drop {literal}", shorter, "; ".join(map(str, rest))
                )


def is_safe(rule: str) -> bool:
    """Return whether every variable is bound. clingo refuses other rules, whatever the test."""
    control = clingo.Control(logger=lambda _code, _message: None)
    try:
        control.add(rule)
        control.ground([("base", [])])
    except RuntimeError:
        return False
    return True


@contextmanager
def rewritten(texts: dict[str, dict[int, str]]) -> Iterator[None]:
    """Replace some statements for a while. They are given by their file and their position."""
    originals = {file: Path(file).read_bytes() for file in texts}
    try:
        for file, changes in texts.items():
            lines = (changes.get(index) for index in range(len(statements(file))))
            pairs = zip(lines, statements(file), strict=True)
            text = "".join(f"{old if new is None else new}\n" for new, old in pairs)
            Path(file).write_text(text, encoding="utf-8")
        yield
    finally:
        for file, original in originals.items():
            Path(file).write_bytes(original)


@contextmanager
def probed(mutants: Sequence[Mutant]) -> Iterator[mmap.mmap]:
    """Give a flag for each mutant, which any fork sets when it grounds that mutant's condition.

    A probe is an external atom. It is false, so it changes no answer.
    """
    texts: dict[str, dict[int, str]] = defaultdict(dict)
    for number, mutant in enumerate(mutants):
        text = texts[mutant.file].get(mutant.index) or statements(mutant.file)[mutant.index]
        probe = f"#external {PROBE}({number}) : {mutant.condition or '#true'}."
        texts[mutant.file][mutant.index] = f"{text}\n{probe}"
    flags, ground = mmap.mmap(-1, len(mutants)), clingo.Control.ground

    def ground_and_flag(control: clingo.Control, *arguments: Any, **options: Any) -> None:
        ground(control, *arguments, **options)
        atoms = control.symbolic_atoms
        for name in (PROBE, f"_cig_{PROBE}"):  # Beside a user's program, our names get a prefix.
            for atom in atoms.by_signature(name, 1):
                flags[atom.symbol.arguments[0].number] = 1

    with rewritten(texts), pytest.MonkeyPatch.context() as patch:
        patch.setattr(clingo.Control, "ground", ground_and_flag)
        yield flags


def outcomes(patience: dict[pytest.Item, float | None]) -> Generator[Outcome, None, None]:
    """Run some tests in a fork, each for at most its seconds, up to the first that fails.

    A test starts only when the caller asks for its outcome.
    """
    ours, theirs = multiprocessing.Pipe()
    sys.stdout.flush()
    if not (child := os.fork()):
        try:
            os.setpgid(0, 0)
            ours.close()
            run_on_request(list(patience), theirs)
        finally:
            os._exit(0)
    os.setpgid(child, child)
    theirs.close()
    try:
        for test, seconds in patience.items():
            started = time.monotonic()
            ours.send(True)
            try:
                failure = ours.recv() if ours.poll(seconds) else "The test hangs."
            except (EOFError, OSError):
                failure = "The test's process died."
            yield Outcome(test, failure, time.monotonic() - started)
            if failure:
                return
    finally:
        with suppress(ProcessLookupError):
            os.killpg(child, signal.SIGKILL)
        os.waitpid(child, 0)
        ours.close()


def run_on_request(tests: Sequence[pytest.Item], parent: Connection) -> None:
    for test in tests:
        parent.recv()
        reports = runtestprotocol(test, log=False)
        parent.send(next((report.longreprtext or "?" for report in reports if report.failed), None))


class Campaign:
    """A pytest plugin that runs the collected tests against each mutant."""

    def __init__(self, mutants: Sequence[Mutant], seconds: float) -> None:
        self.mutants, self.limit = mutants, seconds
        self.status = 2
        self.seconds: dict[pytest.Item, float] = {}
        self.reaching: dict[Mutant, list[pytest.Item]] = defaultdict(list)
        self.kills: Counter[tuple[str, pytest.Item]] = Counter()
        self.trusted: set[pytest.Item] = set()

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        if session.testsfailed or not session.items:
            return True
        import_product()
        gc.freeze()  # Or each fork would copy all memory at its first collection.
        self.survey(session.items)
        left = []
        for number, mutant in enumerate(self.mutants, 1):
            is_killed, verdict = self.judge(mutant)
            print(f"[{number}/{len(self.mutants)}] {mutant.file}:{mutant.line}: {verdict}")
            left += [] if is_killed else [f"{mutant} ({verdict})"]
        print("", *left, f"{len(left)} of {len(self.mutants)} mutants were not killed.", sep="\n")
        self.status = 1 if left else 0
        return True

    def survey(self, tests: Sequence[pytest.Item]) -> None:
        """Check that the unbroken rules pass, and learn each test's time and what it reaches."""
        print(f"\nRunning {len(tests)} tests on the unbroken rules.")
        with probed(self.mutants) as flags, closing(outcomes(dict.fromkeys(tests))) as results:
            for outcome in results:
                require_pass(outcome)
                self.seconds[outcome.test] = outcome.seconds
                for mutant, flag in zip(self.mutants, flags[:], strict=True):
                    self.reaching[mutant] += [outcome.test] * flag
                flags[:] = bytes(len(flags))

    def judge(self, mutant: Mutant) -> tuple[bool, str]:
        """Return whether a test kills the mutant, and the verdict in words."""
        patience: dict[pytest.Item, float | None] = {
            test: HANG_FACTOR * self.seconds[test] + HANG_SECONDS for test in self.ranked(mutant)
        }
        if not patience:
            return False, "survived: it fires in no test"
        deadline = time.monotonic() + self.limit
        broken = rewritten({mutant.file: {mutant.index: mutant.replacement}})
        with broken, closing(outcomes(patience)) as results:
            for count, outcome in enumerate(results, 1):
                if outcome.failure:
                    break
                if count == len(patience):
                    return False, f"survived {count} tests"
                if time.monotonic() > deadline:
                    return False, f"out of time after {count} of {len(patience)} tests"
        test = outcome.test
        if test not in self.trusted:  # It might fail whenever it runs alone, or without probes.
            with rewritten({mutant.file: {}}):
                require_pass(*outcomes({test: None}))
            self.trusted.add(test)
        self.kills[mutant.file, test] += 1
        return True, f"killed by {test.nodeid}"

    def ranked(self, mutant: Mutant) -> list[pytest.Item]:
        """Return the tests that reach the mutant, the likeliest to kill it for their time first.

        Those are the ones that have killed before, above all in its file, and the ones that are
        named after it. Each further case of one test function is less likely than the last.
        """
        kills: Counter[pytest.Item] = Counter()
        for (file, test), count in self.kills.items():
            kills[test] += count * (10 if file == mutant.file else 1)

        def cost(test: pytest.Item) -> float:
            is_namesake = Path(mutant.file).stem in test.nodeid
            return self.seconds[test] / (1 + kills[test] + 20 * is_namesake)

        cases: Counter[str] = Counter()
        costs = {}
        for test in sorted(self.reaching[mutant], key=cost):
            function = test.nodeid.partition("[")[0]
            cases[function] += 1
            costs[test] = cost(test) * cases[function] ** 2
        return sorted(costs, key=costs.__getitem__)


def require_pass(outcome: Outcome) -> None:
    if outcome.failure:
        print(outcome.failure)
        pytest.exit(f"{outcome.test.nodeid} fails on the unbroken rules.")


def import_product() -> None:
    """Import every module once, so that no fork has to."""
    package = importlib.import_module("reasoner")
    if not Path(package.__path__[0]).is_relative_to(Path.cwd()):
        pytest.exit(f"The tests would run {package.__path__[0]}, and not the copy.")
    for module in pkgutil.walk_packages(package.__path__, "reasoner."):
        if module.name != "reasoner.__main__":
            with suppress(ImportError):
                importlib.import_module(module.name)


def in_project(word: str) -> str:
    """Return a path, which may end in a line number or a test's name, from the project's root."""
    path, colon, rest = word.partition(":")
    if not Path(path).exists() or not Path(path).resolve().is_relative_to(ROOT):
        raise argparse.ArgumentTypeError(f"{path} is not in {ROOT}")
    return f"{Path(path).resolve().relative_to(ROOT)}{colon}{rest}"


def chosen_mutants(words: Sequence[str], literals: bool) -> list[Mutant]:
    chosen = []
    for word in words:
        path, _, line = word.partition(":")
        files = sorted(Path(path).rglob("*.lp")) if Path(path).is_dir() else [Path(path)]
        found = (mutant for file in files for mutant in mutants_of(str(file), literals))
        if not (some := [mutant for mutant in found if line in ("", str(mutant.line))]):
            print(f"No rule starts at {word}.", file=sys.stderr)
            sys.exit(2)
        chosen += some
    return list(dict.fromkeys(chosen))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    add = parser.add_argument
    add("rules", nargs="*", type=in_project, default=["rules"], help="files, or FILE:LINE")
    add("--literals", action="store_true", help="also drop each body literal")
    add("--tests", nargs="+", type=in_project, default=["tests/rules"], help="default: tests/rules")
    add("--seconds", type=float, default=120, help="start no test after so long on one mutant")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "project").resolve()
        for name in COPIED:
            shutil.copytree(ROOT / name, copy / name)
        shutil.copy(ROOT / "pyproject.toml", copy)
        os.chdir(copy)
        sys.path.insert(0, str(copy))
        campaign = Campaign(chosen_mutants(options.rules, options.literals), options.seconds)
        arguments = ["-qq", "-n0", "--tb=line", f"--basetemp={folder}/tests", *options.tests]
        pytest.main(arguments, [campaign])
        os.chdir(ROOT)
    statements.cache_clear()  # clingo cannot free them while Python shuts down.
    return campaign.status


if __name__ == "__main__":
    sys.exit(main())
