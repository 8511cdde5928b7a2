"""Every part, port and connector below a SysML root, with one instance for each copy."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

from reasoner.common.digraph import reachable
from reasoner.common.errors import InputError
from reasoner.readers.architectures.remarks import Remarks
from reasoner.readers.architectures.sysml_declarations import CONNECTORS, Declaration
from reasoner.readers.architectures.sysml_members import Member, Members
from reasoner.readers.files.limits import enforce

_MOST_STEPS = 500_000
_MOST_ALIASES = 50
_OPPOSITE = {"in": "out", "out": "in"}


class Instance:
    """One copy of a part, a port, a connector or an item, within its parent."""

    def __init__(self, member: Member, parent: "Instance | None", label: str, role: str) -> None:
        self.member, self.parent, self.label, self.place = member, parent, label, member.own.place
        self.role = role
        """"part", "port", "connector", "alias" for what stands for another, or "item"."""
        self.part: Instance = self if role == "part" or not parent else parent.part
        self.depth: int = parent.depth + 1 if parent else 0
        is_in_flipped_port = bool(parent and parent.role == "port" and parent.is_flipped)
        self.is_flipped: bool = member.is_flipped != is_in_flipped_port
        way = member.direction if member.direction in _OPPOSITE else None
        self.direction = _OPPOSITE[way] if way and self.is_flipped else way
        """"in", "out" or None, after conjugation. `inout` does not say who supplies whom."""
        self.is_copy = self.is_composite = False
        self.children: list[Instance] = []
        self.features: dict[Declaration | str, list[Instance]] = {}
        """The children, by each of their declarations and by name."""

    def lineage(self) -> Iterator["Instance"]:
        """Yield this instance, and then each that holds it, up to the root."""
        step: Instance | None = self
        while step:
            yield step
            step = step.parent

    @cached_property
    def path(self) -> str:
        """Return its dotted name below the root."""
        return ".".join(reversed([one.label for one in self.lineage() if one.parent])) or self.label

    @cached_property
    def directions(self) -> frozenset[str]:
        """Return its direction or that of its port, or else the directions of its items."""
        for step in self.lineage():
            if step.role in ("port", "item") and step.direction:
                return frozenset([step.direction])
        inner = reachable(
            lambda one: one.children if one.role == "port" and not one.direction else (), [self]
        )
        return frozenset(one.direction for one in inner[1:] if one.direction)


class Assembly:
    """The tree of instances that a root part unfolds into."""

    def __init__(self, root: Declaration, remarks: Remarks) -> None:
        self.remarks, self._members, self._steps = remarks, Members(), 0
        self.root = Instance(Member((root,)), None, root.name or "the top level", "part")
        self.instances = [self.root]
        for instance in self.instances:
            self._report_unresolved(instance)
            if instance.role in ("part", "port", "connector"):
                self._fill(instance)

    def spend(self, steps: int, place: str) -> None:
        """Count steps against a limit, since a short file can stand for a vast model."""
        self._steps += steps
        if self._steps > _MOST_STEPS:
            raise InputError(
                f"{place}: the model unfolds into more than {_MOST_STEPS:,} parts, ports and "
                "connections. Lower the multiplicities, or choose a smaller --scope."
            )

    def _fill(self, parent: Instance) -> None:
        enforce("NESTING", parent.depth, parent.place, "the nesting of parts and ports")
        members = self._members.within(parent.member)
        self.spend(len(members), parent.place)
        above = {one.member.own for one in parent.lineage()} if members else set()
        subsets: dict[Declaration, list[Instance]] = defaultdict(list)
        for member in _subsets_first(members):
            role = _role(member, parent)
            held = list(dict.fromkeys(x for one in member.declarations for x in subsets[one]))
            if member.own in above and role != "alias":
                text = "these contain themselves, and are unfolded only once: {}."
                self.remarks.left_out(text, str(member.name), member.own.place, may_lose=True)
                continue
            made = self._copies(member, parent, role, len(held) if role == "part" else 0)
            held = [*held, *made] if role == "part" else made
            for key in (*member.declarations, *(one.name for one in member.declarations)):
                if key is not None:
                    parent.features.setdefault(key, held)
            for general in member.subsetted:
                subsets[general] += held if role == "part" else []
            parent.children += made
            self.instances += made
            if role == "part" and member.is_composite and made:
                parent.is_composite = True

    def _copies(self, member: Member, parent: Instance, role: str, known: int) -> list[Instance]:
        """Return the new instances of a member. `known` parts that subset it are there already."""
        name = member.name or next((x.name for x, _ in member.own.generals if x.name), member.kind)
        count = self._count(member, name, known) if role == "part" else 1
        self.spend(count, member.own.place)
        if count == 1 and not known:
            return [Instance(member, parent, name, role)]
        numbers = range(known + 1, known + count + 1)
        copies = [Instance(member, parent, f"{name}[{number}]", role) for number in numbers]
        for copy in copies:
            copy.is_copy = True
        return copies

    def _count(self, member: Member, name: str, known: int) -> int:
        lower, upper = member.bounds or (1, 1)
        count = max(lower or 1, known) if upper is None else upper
        if upper is None or lower != upper:
            text = (
                "the number of these is not fixed, and is taken as shown: {}. State it, as in [2]."
            )
            shown = f"{name}[{count}]"
            self.remarks.guessed(text, shown, member.own.place, may_lose=upper is None)
        return max(count - known, 0)

    def _report_unresolved(self, instance: Instance) -> None:
        member = instance.member
        if instance.role in ("part", "port", "connector") and member.is_undecided:
            text = "the variants of these are left out: {}. Set each to the one to analyse."
            self.remarks.left_out(text, instance.label, instance.place, may_lose=True)
        if member.kind == "allocation":
            text = "allocations add no need: {}. Write a connection for each that is one."
            self.remarks.left_out(text, instance.label, instance.place, may_lose=True)
        if instance.role == "item" and not member.direction:
            return
        is_item = instance.role == "item"
        own = member.declarations
        for declaration in own if is_item else reachable(lambda one: dict(one.generals), own):
            for name in declaration.unresolved:
                text = (
                    "these names are not defined, so what they stand for is left out: {}. "
                    "Correct them, or give their files too."
                )
                self.remarks.left_out(text, name, declaration.place, may_lose=not is_item)

    def targets(self, instance: Instance, depth: int = 0) -> list[Instance]:
        """Return what an end, or a feature with a value, refers to. A chain of names that steps
        into an item or an action ends there."""
        reference, context = instance.member.reference, instance.parent
        if not reference or not context or instance.member.own.unresolved:
            return []
        if not reference.steps or depth > _MOST_ALIASES:
            return []
        first, *rest = reference.steps
        while not (found := _visible(first, context)):
            if first.owner is None or not first.owner.is_usage:
                return []
            first, rest = first.owner, [first, *rest]
        found = self._behind_aliases(found, depth)
        for step in rest:
            inner = [x for one in found for x in _step(one, step)]
            found = self._behind_aliases(inner, depth)
        if reference.position and len(found) > 1:
            return found[reference.position - 1 : reference.position]
        return found

    def _behind_aliases(self, instances: list[Instance], depth: int) -> list[Instance]:
        self.spend(len(instances), self.root.place)
        found = []
        for one in instances:
            found += self.targets(one, depth + 1) if one.role == "alias" else [one]
        return list(dict.fromkeys(found))


def _visible(declaration: Declaration, context: Instance) -> list[Instance]:
    for step in context.lineage():
        if declaration in step.features:
            return step.features[declaration]
        if declaration in step.member.declarations:
            return [step]
    return []


def _step(instance: Instance, step: Declaration) -> list[Instance]:
    found = instance.features.get(step) or instance.features.get(step.name or "")
    return found or ([instance] if instance.role in ("item", "port") else [])


def _role(member: Member, parent: Instance) -> str:
    kind = member.kind
    if member.is_end and parent.role == "connector":
        return "alias"
    if kind == "port":
        return "port"
    if parent.role == "port" or member.direction:
        return "item"
    if kind in CONNECTORS:
        return "connector"
    if kind != "part":
        return "item"
    is_subset = member.subsetted and member.is_composite
    return "alias" if member.reference and not is_subset else "part"


def _subsets_first(members: list[Member]) -> list[Member]:
    """Return the members in their own order, except that each comes before what it subsets."""
    position = {old: index for index, one in enumerate(members) for old in one.declarations}
    generals = [
        {position[general] for general in one.subsetted if general in position} - {index}
        for index, one in enumerate(members)
    ]
    waiting = [0] * len(members)
    for index in (index for some in generals for index in some):
        waiting[index] += 1
    order = [index for index, count in enumerate(waiting) if not count]
    for index in order:
        for general in sorted(generals[index]):
            waiting[general] -= 1
            order += [] if waiting[general] else [general]
    order += [index for index, count in enumerate(waiting) if count]
    return [members[index] for index in order]
