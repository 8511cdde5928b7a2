"""The docs are run. A block that names a file is written out first; `...` stands for any lines."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from importlib.util import find_spec

import pytest

from tests.support import ENVIRONMENT, EXAMPLES, ROOT, cli

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+) ?(\S*)\n(.*?)^```", re.M | re.S)
SHELL = (
    f'set -e; python() {{ "{sys.executable}" "$@"; }}; cig-reason() '
    f'{{ python -m reasoner "$@"; }}\n'
)

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the docs show a POSIX shell")


@pytest.fixture
def folder(tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    (tmp_path / "docs/images").mkdir(parents=True)
    return tmp_path


def run(script, folder):
    """A command that needs nothing of the shell runs without one, which is much quicker."""
    if re.fullmatch(r"cig-reason ('[^']*'|[^'\n;|&<>$*])*", script):
        done = cli(*shlex.split(script)[1:], cwd=folder)
        assert done.returncode == 0, f"{script}\n{done.stderr}"
        return done.stdout
    done = subprocess.run(
        ["bash", "-c", SHELL + script],
        cwd=folder,
        env=ENVIRONMENT,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    assert done.returncode == 0, f"{script}\n{done.stderr}"
    return done.stdout


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if re.search("```(console|python)", page.read_text("utf-8"))],
    ids=lambda page: page.name,
)
def test_what_a_page_shows_is_what_happens(page, folder):
    variables, left_out = {}, []
    for kind, name, body in BLOCK.findall(page.read_text("utf-8")):
        if name:
            (folder / name).write_text(body, "utf-8")
        elif kind == "python":
            run(f"python - <<'END'\n{body}END", folder)
        elif kind == "console":
            for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", body, re.M):
                if ".sysml" in command and not find_spec("sysml"):
                    left_out.append(command)
                    continue
                script = re.sub(r"\$([A-Z]+)", lambda name: variables[name[1]], command)
                output = run("set +e; " * ("$?" in command) + script, folder)
                pattern = "".join(
                    "(?:.*\n)*?" if line == "..." else re.escape(line) + "\n"
                    for line in shown.splitlines()
                )
                assert re.fullmatch(pattern, output), f"{command}\n{output}"
                variables.update(re.findall(r'^([A-Z]+)="(.*)"$', command))
    if left_out:
        pytest.skip(f"the rest passed, but the sysml extra is not installed: {left_out}")


def test_the_examples_in_every_help_text_run(folder):
    commands = re.findall(
        r"^  (\w+)  +[a-z]",
        cli("--help").stdout.partition("other commands")[2].partition("\n\n")[0],
        re.M,
    )
    assert len(commands) == 9
    for command in ["analyse", *commands]:
        examples = re.findall(r"^  (cig-reason .*)", cli(command, "--help").stdout, re.M)
        assert examples
        for example in examples:
            run(example, folder)


def test_links_lead_somewhere():
    for page in PAGES:
        for target, anchor in re.findall(
            r"]\((?!http)([^)#]+)#?([^)]*)\)", page.read_text("utf-8")
        ):
            path = page.parent / target
            assert path.exists(), f"{page.name}: {target}"
            if anchor:
                assert re.search(
                    f"^#+ {anchor.replace('-', '.')}$", path.read_text("utf-8"), re.M | re.I
                ), f"{page.name}: {anchor}"
