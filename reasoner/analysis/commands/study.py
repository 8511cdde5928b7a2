"""A study: a TOML file that holds a whole analysis, so that it can be reviewed and run again."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

from reasoner.analysis.commands.registry import COMMANDS, command_named
from reasoner.analysis.setup.loaded import LoadedModel
from reasoner.common.errors import InputError, UsageError
from reasoner.common.options.declaration import Option, Options
from reasoner.common.options.groups import Layout, Reading, Writing
from reasoner.common.phrases import did_you_mean, nearest
from reasoner.readers.files.source import PathLike, read_source
from reasoner.readers.files.text import decode
from reasoner.readers.stated.account import Account, Omission

Asked = TypeVar("Asked", bound=Options)
_START = re.compile(
    r"""(?:\s|\#.*)*+
        (?: \[ \s* title \s* \] \s* (?:\#|\r?$) | "? [\w.-]+ "? [ \t]* = [ \t]* [^\s;,|] )""",
    re.VERBOSE | re.MULTILINE,
)
_ALTERNATIVES = ({"tle", "all"}, {"output", "format"}, {"jobs", "scheduler"})
"""If the caller gives one of a group, the study's values for all of it give way."""
_ALSO_TITLES = ("scope", "program", "format", "options", "budgets", "renamed")


class Study:
    """The models, the title block and the options of a study file. With no file, it is empty."""

    def __init__(self, path: PathLike | None = None) -> None:
        self.models: list[str] = []
        self.title: dict[str, str] = {}
        self.values: dict[str, Any] = {}
        self.used: set[str] = set()
        self.source = None if path is None else read_source(path)
        if self.source:
            self.folder = os.path.dirname(path or "")
            self.text = decode(self.source, [])
            self._read(self.source.name)

    def options(self, kind: type[Asked], given: Mapping[str, Any]) -> Asked:
        """Return the study's options of one class. What the caller gives wins."""
        overruled = set().union(*(group for group in _ALTERNATIVES if group & given.keys()))
        stated = {}
        for name, option in kind.declared().items():
            for key in _keys(option):
                if key in self.values and name not in given and name not in overruled:
                    stated[name] = self._value(key, option)
                    self.used.add(key)
        return kind(**stated, **given)

    def or_else(self, other: "Study") -> "Study":
        """Return this study or, for a bare model in a comparison, that of the other design."""
        return self if self.source else other

    def recorded(self, loaded: LoadedModel) -> LoadedModel:
        """Return the model with this study among its inputs."""
        if self.source is None:
            return loaded
        unused = tuple(key for key in self.values if key not in self.used)
        reason = "overruled, or not for this command"
        omissions = (Omission(reason, len(unused), unused),) if unused else ()
        account = Account(self.source.name, "study", "options", len(self.used), omissions)
        return loaded._replace(
            origins=(*loaded.origins, self.source.origin),
            accounts=(account, *loaded.accounts),
            title=tuple(self.title.items()),
        )

    def _read(self, name: str) -> None:
        import tomllib

        try:
            self.values = tomllib.loads(self.text)
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            raise InputError(f"{name}: this study is not valid TOML ({error}). Mend it.") from None
        title, models = self.values.pop("title", {}), self.values.pop("models", [])
        known = _all_options()
        self.title = self._title(title, known)
        models = [models] if isinstance(models, str) else models
        if not isinstance(models, list) or not all(isinstance(one, str) for one in models):
            raise self._error("models", 'models must be a list of files, as in ["plant.csv"].')
        self.models = [os.path.join(self.folder, model) for model in models]
        for key in self.values:
            if key not in known:
                close = nearest(key.replace("-", "_"), [*known, "models", "title"], 1, 0.5)
                hint = did_you_mean(close) or " Each key is a long option, with underscores."
                raise self._error(key, f"{key} is no option.{hint}")
            self._value(key, known[key])

    def _title(self, title: object, known: Iterable[str]) -> dict[str, str]:
        if not isinstance(title, dict):
            return {"system": str(title)}
        for key in title:
            # In TOML, all that follows [title] belongs to it.
            if key == "models" or (key in known and key not in _ALSO_TITLES):
                raise self._error(key, f"{key} is an option. Move it above [title].")
        return {
            key: ", ".join(map(str, value)) if isinstance(value, list) else str(value)
            for key, value in title.items()
        }

    def _value(self, key: str, option: Option[Any]) -> Any:
        try:
            value = option.from_study(self.values[key])
        except UsageError as error:
            raise self._error(key, str(error).replace(option.flag, key, 1)) from None
        if not option.names_files or value == "-":
            return value
        if isinstance(value, str):
            return os.path.join(self.folder, value)
        return [os.path.join(self.folder, path) for path in value]

    def _error(self, key: str, problem: str) -> UsageError:
        name = self.source.name if self.source else ""
        match = re.search(rf"""^[ \t]*["'\[]?{re.escape(key)}\b""", self.text, re.MULTILINE)
        line = f", line {self.text.count(chr(10), 0, match.start()) + 1}" if match else ""
        return UsageError(f"{name}{line}: {problem}")


def split_study(paths: Sequence[PathLike]) -> tuple[Study, list[PathLike]]:
    """Return the study among some paths, and all the models: its own, and the other paths."""
    studies = [path for path in paths if _is_study(path)]
    if len(studies) > 1:
        raise UsageError(f"{studies[0]} and {studies[1]} are both studies. Give one at a time.")
    study = Study(*studies)
    if nested := next(filter(_is_study, study.models), None):
        raise UsageError(f"{studies[0]}: {nested} is a study too. List its models instead.")
    return study, [*study.models, *(path for path in paths if path not in studies)]


def _is_study(path: PathLike) -> bool:
    """Return whether a file starts like a study. A pipe is none, as it can be read only once."""
    try:
        if not Path(path).is_file():
            return False
        with open(path, "rb") as stream:
            head = stream.read(2**16)
    except (OSError, ValueError):
        return False
    is_wide = head.startswith((b"\xff\xfe", b"\xfe\xff"))
    text = head.decode("utf-16" if is_wide else "utf-8-sig", "replace")
    is_matlab = re.search(r"^\s*mpc\.", text, re.MULTILINE)
    return bool(_START.match(text)) and not is_matlab


def _keys(option: Option[Any]) -> list[str]:
    return [flag[2:].replace("-", "_") for flag in option.flags if flag.startswith("--")]


def _all_options() -> dict[str, Option[Any]]:
    kinds: list[type[Options]] = [command_named(name).options for name in COMMANDS]
    kinds += [Reading, Writing, Layout]
    options = (option for kind in reversed(kinds) for option in kind.declared().values())
    return {key: option for option in options for key in _keys(option)}
