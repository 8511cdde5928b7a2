"""The features that a SysML declaration has, once inheritance and redefinition are applied."""

from typing import NamedTuple

from reasoner.common.errors import InputError
from reasoner.readers.architectures.sysml_declarations import CONNECTORS, Declaration, Reference

_DEEPEST = 200
_OPPOSITE = {"in": "out", "out": "in"}


class Member(NamedTuple):
    declarations: tuple[Declaration, ...]
    """Its own, and then each that it takes the place of."""
    is_flipped: bool = False
    """Whether it is inherited from a conjugated port."""

    @property
    def own(self) -> Declaration:
        return self.declarations[0]

    @property
    def name(self) -> str | None:
        return next((one.name for one in self.declarations if one.name), None)

    @property
    def kind(self) -> str:
        """A feature with no keyword is of the kind of what it redefines, or is typed by."""
        generals = (general for one in self.declarations for general, _ in one.generals)
        kinds = (one.kind for one in (*self.declarations, *generals))
        return next((kind for kind in kinds if kind != "reference"), "reference")

    @property
    def is_composite(self) -> bool:
        return any(one.is_composite for one in self.declarations)

    @property
    def is_end(self) -> bool:
        return any(one.is_end for one in self.declarations)

    @property
    def is_undecided(self) -> bool:
        """Whether it is a variation, of which no variant is chosen."""
        generals = [general for one in self.declarations for general, _ in one.generals]
        is_chosen = any(one.owner and one.owner.is_variation for one in generals)
        return not is_chosen and any(one.is_variation for one in (*self.declarations, *generals))

    @property
    def direction(self) -> str | None:
        return next((one.direction for one in self.declarations if one.direction), None)

    @property
    def bounds(self) -> tuple[int | None, int | None] | None:
        return next((one.bounds for one in self.declarations if one.bounds), None)

    @property
    def reference(self) -> Reference | None:
        return next((one.reference for one in self.declarations if one.reference), None)


def opposite(direction: str) -> str:
    return _OPPOSITE.get(direction, direction)


class Members:
    def __init__(self) -> None:
        self._known: dict[Declaration, list[Member]] = {}
        self._of_members: dict[tuple[Declaration, ...], list[Member]] = {}

    def within(self, member: Member) -> list[Member]:
        key = member.declarations
        if key not in self._of_members:
            inherited = [one for declaration in key for one in self.of(declaration)]
            self._of_members[key] = _merged([], inherited)
        return self._of_members[key]

    def of(self, declaration: Declaration, depth: int = 0) -> list[Member]:
        if declaration not in self._known:
            if depth > _DEEPEST:
                raise InputError(
                    f"{declaration.place}: specializations are more than {_DEEPEST} deep. "
                    "Shorten the chain."
                )
            self._known[declaration] = []  # A circle of specializations ends here.
            inherited = [
                one._replace(is_flipped=one.is_flipped != is_conjugated)
                for general, is_conjugated in declaration.generals
                for one in self.of(general, depth + 1)
            ]
            self._known[declaration] = _merged(declaration.features, inherited)
        return self._known[declaration]

    def is_assembly(self, declaration: Declaration) -> bool:
        return any(one.kind == "part" and one.is_composite for one in self.of(declaration))

    def has_connectors(self, declaration: Declaration) -> bool:
        return any(one.kind in CONNECTORS for one in self.of(declaration))


def _merged(features: list[Declaration], inherited: list[Member]) -> list[Member]:
    """A feature replaces what it redefines, what has its name, and the end in its position."""
    replaced = {old for one in inherited for old in one.declarations[1:]}
    kept: dict[Declaration, Member] = {}
    for member in inherited:
        if member.own not in replaced:
            kept.setdefault(member.own, member)
    holders = {old: one.own for one in kept.values() for old in one.declarations}
    named = {one.name: one.own for one in kept.values() if one.name}
    ends = iter([one.own for one in kept.values() if one.is_end])
    own = []
    for feature in features:
        olds = [holders[old] for old in feature.redefined if old in holders]
        in_position = next(ends, None) if feature.is_end else None
        if feature.name in named:
            olds.append(named[feature.name])
        elif in_position and not olds:
            olds.append(in_position)
        hidden = [kept.pop(old) for old in olds if old in kept]
        declarations = (feature, *(old for one in hidden for old in one.declarations))
        is_flipped = bool(hidden) and hidden[0].is_flipped and not feature.direction
        own.append(Member(tuple(dict.fromkeys(declarations)), is_flipped))
    return [*own, *kept.values()]
