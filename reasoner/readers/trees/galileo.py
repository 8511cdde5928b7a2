"""A static fault tree in the Galileo format."""

import re
from collections.abc import Iterator, Sequence

from reasoner.common import numbers
from reasoner.common.errors import InputError
from reasoner.common.phrases import did_you_mean, nearest
from reasoner.laws.models import Constant, Exponential, FailureModel
from reasoner.readers.content import Content
from reasoner.readers.stated.account import Account
from reasoner.readers.stated.model import StatedModel
from reasoner.readers.stated.tree import Description, StatedEvent, StatedGate, StatedTree
from reasoner.readers.trees.legal_names import ID_KEY, with_own_ids

CONSTANT_KEY = "cig-reason-constant"
"""Galileo has no constants, so a comment with this key says that an event stands for one."""
_CONSTANT = re.compile(rf"^// {CONSTANT_KEY} (\w+)\s*$", re.MULTILINE)
_ID = re.compile(rf"^// {ID_KEY} (\w+) (\S+)\s*$", re.MULTILINE)
_TOP = re.compile(r'(?im)(?:^|;)[ \t]*toplevel[ \t]+(?:"[^"\n]+"|[^\s";,]+)\s*;')
_TOKEN = re.compile(
    r'//[^\n]*|/\*(?:.*?\*/|.*)|"[^"\n]*"|[;=]|(?:[^\s";=/]|/(?![/*]))+|"', re.DOTALL
)
_VOTE = re.compile(r"(\d{1,9})of(\d{1,9})|vot(\d{1,9})")
_DYNAMIC = re.compile(r"(pand|por|seq|mutex|[wch]sp|spare|[fpr]dep)\b.*")
_HARMLESS = {"repair": 0, "res": 0, "repl": 1, "phases": 1, "cov": 1}
"""Attributes, with the value at which each changes nothing. Dormancy matters only to a spare."""


def recognises(content: Content) -> bool:
    """Return whether the text has a `toplevel` statement."""
    return not content.root and not content.is_turtle and bool(_TOP.search(content.text))


def read(contents: Sequence[Content]) -> StatedModel:
    """Return one fault tree for each file."""
    model = StatedModel()
    for content in contents:
        tree = _tree(content)
        model.trees.append(tree)
        size = len(tree.events) + len(tree.gates)
        model.accounts.append(Account(content.name, "fault tree", "definitions", size))
    return model


def _statements(content: Content) -> Iterator[tuple[str, list[str]]]:
    """Yield the place and the words of each statement. Names keep their quotes."""
    words: list[str] = []
    line, position, place = 1, 0, ""
    for match in _TOKEN.finditer(content.text):
        line, position = line + content.text.count("\n", position, match.start()), match.start()
        token, place = match[0], place if words else f"{content.name}, line {line}"
        if token == '"' or (token.startswith("/*") and not token[2:].endswith("*/")):
            raise InputError(
                f"{content.name}, line {line}: a quote or a comment is open. Close it."
            )
        if token == ";" and words:
            yield place, words
            words = []
        elif token != ";" and not token.startswith(("//", "/*")):
            words.append(token)
    if words:
        raise InputError(f"{place}: this statement has no semicolon. Check that the file is whole.")


def _tree(content: Content) -> StatedTree:
    events, gates, tops = [], [], []
    constants = set(_CONSTANT.findall(content.text))
    places: dict[str, str] = {}
    references: list[tuple[str, str]] = []
    for place, (first, *rest) in _statements(content):
        name = first.strip('"')
        if first.lower() == "toplevel":
            tops += [word.strip('"') for word in rest]
            references += [(place, top) for top in tops]
            continue
        if not rest or first == "param":
            raise InputError(
                f"{place}: this is neither a gate nor an event with a number. Correct it."
            )
        if name in places:
            raise InputError(f"{place}: {name} is already defined ({places[name]}). Keep one.")
        places[name] = place
        if _DYNAMIC.fullmatch(rest[0].lower()):
            raise InputError(
                f"{place}: {name} is a {rest[0]} gate, which is dynamic and is not computed. "
                "Rewrite it with and, or and votes, or use a tool for dynamic trees."
            )
        law = _law(rest, place) if "=" in rest else None
        if name in constants and law in (Constant(0), Constant(1)):
            gates.append(StatedGate(Description(name, name), int(law == Constant(0)), ()))
        elif law:
            events.append(StatedEvent(Description(name, name), place, law))
        else:
            inputs = tuple(word.strip('"') for word in rest[1:])
            needed = _needed(rest[0].lower(), inputs, place)
            gates.append(StatedGate(Description(name, name), needed, tuple(dict.fromkeys(inputs))))
            references += [(place, one) for one in inputs]
    for place, name in references:
        if name not in places:
            mend = did_you_mean(nearest(name, places, 1, 0.8)) or " Define it."
            raise InputError(f"{place}: {name} is not defined.{mend}")
    if len(tops) != 1:
        raise InputError(
            f"{content.name}: there are {len(tops)} top events. Name one, with toplevel."
        )
    (top,) = tops
    if all(gate.description.id != top for gate in gates):
        gates.append(StatedGate(Description(f"top:{top}", top), 1, (top,)))
        top = f"top:{top}"
    tree = StatedTree(content.name, events, gates, {}, {}, top)
    return with_own_ids(tree, dict(_ID.findall(content.text)))


def _needed(kind: str, inputs: tuple[str, ...], place: str) -> int:
    vote, distinct = _VOTE.fullmatch(kind), len(set(inputs))
    if kind in ("and", "or") and inputs:
        return distinct if kind == "and" else 1
    if vote and 1 <= int(vote[1] or vote[3]) <= int(vote[2] or distinct) == len(inputs) == distinct:
        return int(vote[1] or vote[3])
    raise InputError(
        f"{place}: '{kind}' with {len(inputs)} inputs is no gate that is computed. "
        "Write and, or, or a vote such as 2of3 with as many distinct inputs."
    )


def _law(words: list[str], place: str) -> FailureModel:
    names, values = [word.lower() for word in words[::3]], words[2::3]
    if words[1::3] != ["="] * len(names) or len(set(names)) != len(values):
        raise InputError(f"{place}: this event is malformed. Write it as in lambda=1e-4 dorm=0.")
    read = {name: numbers.number(text) for name, text in zip(names, values, strict=True)}
    for (name, value), text in zip(read.items(), values, strict=True):
        if value is None or (name == "prob" and value > 1):
            raise InputError(f"{place}: {name}={text} is out of range or malformed. Correct it.")
        if name not in ("prob", "lambda", "dorm") and _HARMLESS.get(name) != value:
            raise InputError(f"{place}: {name}={text} is not computed. Give only prob or lambda.")
    if ("prob" in read) == ("lambda" in read):
        raise InputError(f"{place}: an event needs either prob or lambda. Give it one.")
    return Constant(read["prob"]) if "prob" in read else Exponential(read["lambda"])
