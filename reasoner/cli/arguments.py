"""From words to a request, by the options that the commands declare."""

import argparse
from typing import Any, NamedTuple, NoReturn

from reasoner.analysis.commands.registry import COMMANDS, Command, command_named
from reasoner.analysis.commands.study import Study, split_study
from reasoner.common.errors import UsageError
from reasoner.common.options.declaration import Option, Options
from reasoner.common.options.groups import Layout, Reading, Running, Writing
from reasoner.common.phrases import did_you_mean, nearest
from reasoner.readers.files.source import PathLike
from reasoner.version import VERSION

_DEFAULT_COMMAND = "analyse"
_STATUS = """\
exit status: 0 done; 1 a constraint or a requirement is broken; 2 bad usage or unreadable input;
3 stopped by --timeout or a resource limit, or a requirement is not shown to be met;
130 interrupted."""


class Request(NamedTuple):
    """A parsed command line: the command's name, its files, and its options."""

    name: str
    paths: list[PathLike]
    study: Study
    options: Running
    reading: Reading
    writing: Writing
    layout: Layout
    old: "Request | None" = None
    """In a comparison, the request for the old design. The other fields are about the new one."""

    @property
    def command(self) -> Command:
        """Return the declaration of the command."""
        return command_named(self.name)

    def inputs(self) -> list[PathLike]:
        """Return the files that the output must not overwrite."""
        paths = [*self.paths, *self.reading.data, *(self.old.inputs() if self.old else ())]
        paths += [self.study.source.name] if self.study.source else []
        for name, option in self.options.declared().items():
            if option.names_files and (named := getattr(self.options, name)):
                paths += named if option.repeats else [named]
        return paths


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        unknown = message.partition("unrecognized arguments: ")[2].split()[:1]
        close = nearest(unknown[0], self._option_string_actions, 1, 0.7) if unknown else []
        raise UsageError(f"{message}.{did_you_mean(close)} See {self.prog} --help.")


def parse(words: list[str]) -> Request:
    """Return the request that the words of a command line make."""
    name = _DEFAULT_COMMAND
    if words and words[0] in COMMANDS:
        name, words = words[0], words[1:]
    elif not words:
        words = ["--help"]
    command = command_named(name)
    given = vars(_parser(name, command).parse_intermixed_args(words))
    models = given.pop("models")
    if not command.compares:
        return _request(name, *split_study(models), given)
    if len(models) != 2:
        raise UsageError(
            f"{name} takes two designs, OLD and NEW. For one in several files, list those "
            "in a study."
        )
    (old, old_paths), (new, new_paths) = (split_study([model]) for model in models)
    before = _request(name, old.or_else(new), old_paths, given)
    return _request(name, new.or_else(old), new_paths, given)._replace(old=before)


def _request(name: str, study: Study, paths: list[PathLike], given: dict[str, Any]) -> Request:
    kind = command_named(name).options
    # Where a study's result goes is for its analysis, and no other command may write there.
    writing = (study if name == _DEFAULT_COMMAND else Study()).options(Writing, Writing.own(given))
    options = study.options(kind, kind.own(given))
    reading = study.options(Reading, Reading.own(given))
    layout = study.options(Layout, Layout.own(given))
    return Request(name, paths, study, options, reading, writing, layout)


def _parser(name: str, command: Command) -> _Parser:
    program, description = f"cig-reason {name}", command.description
    if name == _DEFAULT_COMMAND:
        others = [f"  {other:<10} {what}" for other, what in COMMANDS.items() if other != name]
        program = "cig-reason"
        description += "\n\nother commands, each with its own --help:\n" + "\n".join(others)
    examples = "".join(f"  cig-reason {line}\n" for line in command.examples)
    parser = _Parser(
        prog=program,
        usage=f"%(prog)s {'OLD NEW' if command.compares else 'MODEL...'} [options]",
        description=description,
        epilog=f"examples:\n{examples}\n{_STATUS}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        argument_default=argparse.SUPPRESS,
        allow_abbrev=False,
    )
    models = "the two designs" if command.compares else "files that make one model"
    parser.add_argument("models", nargs="*", metavar="MODEL", default=[], help=models)
    parser.add_argument("--version", action="version", version=f"cig-reason {VERSION}")
    layout = [Layout] if command.has_layout else []
    classes: list[type[Options]] = [command.options, *layout, Reading, Writing]
    sections: dict[str, Any] = {Options.title: parser}
    for title, options in (group for kind in classes for group in kind.groups()):
        if title not in sections:
            sections[title] = parser.add_argument_group(title)
        for option in options:
            sections[title].add_argument(*option.flags, **_settings(option))
    return parser


def _settings(option: Option[Any]) -> dict[str, Any]:
    settings = {"dest": option.name, "help": option.help.replace("%", "%%")}
    if option.metavar is None:
        return settings | {"action": "store_true"}
    action = "append" if option.repeats else "store"
    return settings | {"action": action, "type": option.parse, "metavar": option.metavar}
