"""The features that a SysML declaration has, once inheritance and redefinition are applied."""

from reasoner.common.errors import InputError
from reasoner.readers.architectures.sysml_declarations import Declaration

_DEEPEST = 200


class Member:
    """A feature, with all that it takes over from the features that it replaces."""

    def __init__(self, declarations: tuple[Declaration, ...], is_flipped: bool = False) -> None:
        self.declarations, self.own = declarations, declarations[0]
        """Its own declaration comes first, and then each that it replaces."""
        self.is_flipped = is_flipped
        """Whether it is inherited from a conjugated port."""
        self.name = next((one.name for one in declarations if one.name), None)
        self.direction = next((one.direction for one in declarations if one.direction), None)
        self.bounds = next((one.bounds for one in declarations if one.bounds), None)
        self.reference = next((one.reference for one in declarations if one.reference), None)
        self.is_composite = any(one.is_composite for one in declarations)
        self.is_end = any(one.is_end for one in declarations)
        self.subsetted = [general for one in declarations for general in one.subsetted]
        generals = [general for one in declarations for general, _ in one.generals]
        related = (*declarations, *generals)
        self.kind = next((one.kind for one in related if one.kind != "reference"), "reference")
        """A feature with no keyword is of the kind of what it redefines, or is typed by."""
        is_chosen = any(one.owner and one.owner.is_variation for one in generals)
        self.is_undecided = not is_chosen and any(one.is_variation for one in related)
        """Whether it is a variation, of which no variant is chosen."""


class Members:
    """Works out the members of declarations, each once."""

    def __init__(self) -> None:
        self._known: dict[Declaration, list[Member]] = {}
        self._of_members: dict[tuple[Declaration, ...], list[Member]] = {}

    def within(self, member: Member) -> list[Member]:
        """Return the members of a member, from all its declarations."""
        key = member.declarations
        if key not in self._of_members:
            inherited = [one for declaration in key for one in self.of(declaration)]
            self._of_members[key] = _merged([], inherited)
        return self._of_members[key]

    def of(self, declaration: Declaration, depth: int = 0) -> list[Member]:
        """Return the own and the inherited members of a declaration."""
        if declaration not in self._known:
            if depth > _DEEPEST:
                raise InputError(
                    f"{declaration.place}: specializations are more than {_DEEPEST} deep. "
                    "Shorten the chain."
                )
            self._known[declaration] = []  # A circle of specializations ends here.
            inherited = [
                Member(one.declarations, not one.is_flipped) if is_conjugated else one
                for general, is_conjugated in declaration.generals
                for one in self.of(general, depth + 1)
            ]
            self._known[declaration] = _merged(declaration.features, inherited)
        return self._known[declaration]


def _merged(features: list[Declaration], inherited: list[Member]) -> list[Member]:
    """Return the features, and the inherited members that they do not replace. A feature replaces
    what it redefines, what has its name, and the end in its position."""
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
