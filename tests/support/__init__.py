import json
import os
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest
from hypothesis import settings

import reasoner
from reasoner.api.model import loaded_of
from reasoner.runtime.limits import ScaledLimit, SearchLimits
from tests.support.forks import run_in_fork

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"
CABLES, PRINTER = EXAMPLES / "cables.ttl", EXAMPLES / "printer.owl"
ENGINE = (EXAMPLES / "engine.csv", EXAMPLES / "engine-extras.ttl")
CABLE_SETS = [("f",), ("g",), ("h0", "h1"), ("h0", "k1"), ("h1", "k0"), ("k0", "k1")]
COMMAND = [sys.executable, "-m", "reasoner"]
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONIOENCODING": "utf-8"}

PREFIXES = """\
@prefix cig: <http://purl.org/capability-interaction-graph#> .
@prefix cigr: <https://w3id.org/cig-reason#> .
@prefix gufo: <http://purl.org/nemo/gufo#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix x: <https://example.org/other#> .
@prefix : <https://example.org/cables#> .
"""
AWKWARD = [
    "=1+1",
    '<script>alert("x")</script>',
    'a "b" \\ c',
    "é 水 &amp; ]]>",
    "a.b--c",
    "a_b_c",
    "A_B_C",
    "*/ x /*",
    "{{title}}",
]


def cables(*replacements, extra=""):
    """The paper's example, edited. Each replacement must apply."""
    text = CABLES.read_text()
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new)
    return PREFIXES + text + extra


def table(*rows, header="source,target,resource"):
    return "\n".join([header, *rows]) + "\n"


def awkward_table():
    """Two sources in parallel, and then a chain of the other awkward names."""
    quoted = ['"' + name.replace('"', '""') + '"' for name in AWKWARD]
    pairs = [(quoted[0], quoted[2]), *zip(quoted[1:], [*quoted[2:], "top"], strict=True)]
    return table(*(f"{source},{target},{quoted[1]}" for source, target in pairs))


def lattice(width, depth):
    layers = [[f"l{d}n{w}" for w in range(width)] for d in range(depth)] + [["top"]]
    return table(*(f"{s},{t},flow" for d in range(depth) for s in layers[d] for t in layers[d + 1]))


def mesh(size):
    """A square of two-way pipes, fed at one corner."""
    rows = ["source,n0x0,water,feed"]
    for x in range(size):
        for y in range(size):
            for u, v in ((x + 1, y), (x, y + 1)):
                if u < size and v < size:
                    pipe = f"p{x}x{y}to{u}x{v}"
                    rows += [f"n{x}x{y},n{u}x{v},water,{pipe}", f"n{u}x{v},n{x}x{y},water,{pipe}"]
    return table(*rows, header="source,target,resource,channel")


@contextmanager
def files(*contents):
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"part{index}") for index in range(len(contents))]
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        yield paths


def load(*contents, **options):
    with files(*contents) as paths:
        return reasoner.load(*paths, **options)


def findings(*contents, **options):
    with files(*contents) as paths:
        return reasoner.check(*paths, **options).findings


def codes(found):
    return [finding.code for finding in found]


def as_sets(sets):
    result = {frozenset(members) for members in sets}
    assert len(result) == len(sets), "a set is listed twice"
    return result


def cli(*words, cwd=None, **options):
    """Run the command. Unless `options` are given for a new process, a fork of this one runs it."""
    words = list(map(str, words))
    if options or sys.platform != "linux":
        usual = {"capture_output": True, "encoding": "utf-8", "env": ENVIRONMENT, "timeout": 120}
        done = subprocess.run([*COMMAND, *words], check=False, cwd=cwd, **usual | options)
    else:
        done = run_in_fork(words, cwd)
    assert "Traceback" not in str(done.stderr) and done.returncode != 70, done.stderr
    return done


def cli_json(*words, status=0):
    done = cli(*words, "--format", "json")
    assert done.returncode == status, done.stderr
    return json.loads(done.stdout)


def public_data(name):
    """A file of the public data sets, which are not part of the project. See
    docs/development.md."""
    path = Path(os.environ.get("CIG_REASON_DATA", ROOT.parent / "shared" / "data")) / name
    if not path.exists():
        pytest.skip(f"{name} is not present")
    return path


def with_limits(model, **limits):
    """The same model under other limits of effort."""
    return reasoner.Model(loaded_of(model)._replace(limits=SearchLimits(**limits)))


def examples(share):
    """Hypothesis settings with a multiple of the usual number of random examples."""
    return settings(max_examples=max(1, round(share * settings().max_examples)))


def exactly(number):
    return ScaledLimit(0, number, number)
