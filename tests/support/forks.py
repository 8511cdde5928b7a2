"""The command line in a fork of the test process, which saves starting Python and its imports."""

import importlib
import os
import pkgutil
import signal
import subprocess
import sys
import tempfile
import traceback
import warnings
from functools import cache

import reasoner
from reasoner.cli import main


@cache
def import_everything():
    for module in pkgutil.walk_packages(reasoner.__path__, "reasoner."):
        importlib.import_module(module.name)


def run_in_fork(words, cwd):
    import_everything()
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # The test runner has a thread.
            child = os.fork()
        if not child:
            _become_command(words, cwd, output, errors)
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        return subprocess.CompletedProcess(words, status, _text(output), _text(errors))


def _become_command(words, cwd, output, errors):
    try:
        signal.alarm(120)
        os.chdir(cwd or ".")
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(output.fileno(), 1)
        os.dup2(errors.fileno(), 2)
        sys.stdin, sys.stdout, sys.stderr = (
            open(number, mode, encoding="utf-8", closefd=False)  # noqa: SIM115
            for number, mode in enumerate("rww")
        )
        sys.argv = ["cig-reason", *words]
        main()
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(70)


def _text(file):
    file.seek(0)
    return file.read().decode().replace("\r\n", "\n")
