"""The nodes and links of an EPANET file, with which way each link runs and whether it is open."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from reasoner.common.errors import InputError
from reasoner.common.findings import finding_at
from reasoner.common.phrases import listed
from reasoner.readers.content import Content
from reasoner.readers.stated.account import Account, Omission
from reasoner.readers.stated.topology import Block, Edge, Topology

_NODES, _LINKS = ("JUNCTIONS", "RESERVOIRS", "TANKS"), ("PIPES", "PUMPS", "VALVES")
_READ = (*_NODES, *_LINKS, "DEMANDS", "STATUS", "CONTROLS", "RULES", "PATTERNS")
_ONE_WAY_VALVES = ("PRV", "PSV", "FCV")
_WORD = re.compile(r'"([^"]*)"|(\S+)')


class _Line(NamedTuple):
    place: str
    words: list[str]

    def error(self, text: str) -> InputError:
        return InputError(f"{self.place}: {text}")

    def word(self, position: int, what: str) -> str:
        if position >= len(self.words):
            raise self.error(f"this line has no {what}. Check that the file is whole.")
        return self.words[position]

    def number(self, position: int, what: str) -> float:
        word = self.word(position, what)
        try:
            return float(word)
        except ValueError:
            raise self.error(f"the {what} '{word[:40]}' is no number. Correct it.") from None

    def is_closing(self, position: int) -> bool:
        """Return whether a status or a setting closes the link. A pump's speed of 0 does."""
        word = self.word(position, "status").upper()
        if word in ("OPEN", "CLOSED", "ACTIVE"):
            return word == "CLOSED"
        return not self.number(position, "status")


class WaterNetwork:
    """The sections of one EPANET file, with its nodes and links by id."""

    def __init__(self, content: Content) -> None:
        self.name, self.findings = content.name, content.findings
        self.sections: dict[str, list[_Line]] = defaultdict(list)
        section = ""
        for number, text in enumerate(content.text.splitlines(), 1):
            words = [quoted or bare for quoted, bare in _WORD.findall(text.partition(";")[0])]
            if words and words[0].startswith("["):
                section = words[0].strip("[]").upper()
                if section == "END":
                    break
            elif words:
                self.sections[section].append(_Line(f"{self.name}, line {number}", words))
        self.nodes, self.links = self._defined(_NODES, "node"), self._defined(_LINKS, "link")

    def _defined(self, sections: tuple[str, ...], noun: str) -> dict[str, tuple[str, _Line]]:
        found: dict[str, tuple[str, _Line]] = {}
        for section in sections:
            for line in self.sections[section]:
                id = line.words[0]
                if (first := found.setdefault(id, (section, line))[1]) is not line:
                    raise line.error(
                        f"the {noun} {id} is already defined ({first.place}). Keep one."
                    )
        return found

    def _known(self, line: _Line, position: int, noun: str) -> str:
        id = line.word(position, noun)
        if id not in (self.nodes if noun == "node" else self.links):
            raise line.error(f"there is no {noun} {id}. Define it, or correct the id.")
        return id

    def topology(self) -> Topology:
        """Return the nodes as blocks and the links as edges. Reservoirs and inflows are origins."""
        topology, inflows = Topology(self.name, "network", "water"), self._inflows()
        topology.assumptions.append(
            f"For {self.name}, a node has water if it is connected to a reservoir or an inflow. "
            "Pressure, flow and the contents of tanks are not considered."
        )
        for id, (section, line) in self.nodes.items():
            is_origin = section == "RESERVOIRS" or id in inflows
            topology.blocks.append(Block(line.place, f"node {id}", is_origin=is_origin))
        if inflows:
            place, names = self.nodes[inflows[0]][1].place, [f"node {id}" for id in inflows]
            text = f"a negative demand is taken as an inflow, and so as an origin: {listed(names)}."
            self.findings.append(finding_at(place, "origin-guessed", "note", text, names))
        shut = self._shut()
        for id, (section, line) in self.links.items():
            source, target = (f"node {self._known(line, n, 'node')}" for n in (1, 2))
            is_two_way = section != "PUMPS" and "CV" not in _statuses(section, line)
            if section == "VALVES":
                is_two_way = line.word(4, "type of valve").upper() not in _ONE_WAY_VALVES
            edge = Edge(line.place, source, target, f"link {id}", is_two_way)
            topology.edges.append(edge._replace(shut_by=(f"link {id}",)) if id in shut else edge)
        return topology

    def _inflows(self) -> list[str]:
        junctions = [line for line in self.sections["JUNCTIONS"] if line.words[2:]]
        demands = {line.words[0]: line.number(2, "demand") for line in junctions}
        overriding: dict[str, float] = defaultdict(float)
        for line in self.sections["DEMANDS"]:
            if line.words[0].upper() != "MULTIPLY":
                overriding[self._known(line, 0, "node")] += line.number(1, "demand")
        return [id for id, demand in (demands | overriding).items() if demand < 0]

    def _shut(self) -> set[str]:
        closed, opened = set[str](), set[str]()
        patterns: dict[str, list[float]] = defaultdict(list)
        for line in self.sections["PATTERNS"]:
            patterns[line.words[0]] += [line.number(n, "factor") for n in range(1, len(line.words))]
        for id, (section, line) in self.links.items():
            keywords = range(3, len(line.words) - 1, 2) if section == "PUMPS" else ()
            settings = {line.words[n].upper(): n + 1 for n in keywords}
            if "CLOSED" in _statuses(section, line):
                closed.add(id)
            if "SPEED" in settings and line.is_closing(settings["SPEED"]):
                closed.add(id)
            if "PATTERN" in settings and (factors := patterns.get(line.words[settings["PATTERN"]])):
                (opened if any(factors) else closed).add(id)
        for line in self.sections["STATUS"]:
            if len(line.words) > 2:
                raise line.error(
                    "a status for a range of links is not read. Give each link a line."
                )
            id = self._known(line, 0, "link")
            (closed.add if self._closes(id, line, 1) else closed.discard)(id)
        closed -= opened
        if by_control := [id for id in dict.fromkeys(self._opened_by_controls()) if id in closed]:
            place, names = self.links[by_control[0]][1].place, [f"link {id}" for id in by_control]
            text = (
                "these start closed, and count only because a control or a rule opens them: "
                f"{listed(names)}. If one would not open when needed, leave it out with --ignore."
            )
            self.findings.append(finding_at(place, "opened-by-control", "warning", text, names))
        return closed - set(by_control)

    def _closes(self, id: str, line: _Line, position: int) -> bool:
        """Return whether a setting shuts a link. 0 does, but leaves a throttle valve wide open."""
        if self.links[id][0] == "VALVES" and line.word(position, "status").upper() != "CLOSED":
            return line.is_closing(position) and self.links[id][1].word(4, "type").upper() == "FCV"
        return line.is_closing(position)

    def _opened_by_controls(self) -> Iterator[str]:
        for line in self.sections["CONTROLS"]:
            id = self._known(line, 1, "link")
            if not self._closes(id, line, 2) and line.words[-1].upper() != "DISABLED":
                yield id
        is_action, opening = False, list[str]()
        for line in self.sections["RULES"]:
            keyword = line.words[0].upper()
            is_action = keyword in ("THEN", "ELSE") or (is_action and keyword == "AND")
            if keyword in ("RULE", "DISABLED"):
                yield from opening if keyword == "RULE" else ()
                opening = []
            elif is_action and not self._closes(id := self._known(line, 2, "link"), line, 5):
                opening.append(id)
        yield from opening

    def account(self) -> Account:
        """Return how many lines were read, and which sections were passed over."""
        used = sum(len(self.sections[name]) for name in _READ)
        unread = [name for name in self.sections if name not in _READ]
        others = {f"[{name}]": len(self.sections[name]) for name in unread}
        reason = "they do not say what is connected"
        omissions = (Omission(reason, sum(others.values()), tuple(others)),) if others else ()
        return Account(self.name, "water network", "lines", used, omissions)


def _statuses(section: str, line: _Line) -> list[str]:
    """Return a pipe's words 7 and 8: the minor loss is optional, so either may be the status."""
    words = [word.upper() for word in line.words[6:8]] if section == "PIPES" else []
    has_status = words and (words[1:] or words[0][:1].isalpha())
    if has_status and words[-1] not in ("OPEN", "CLOSED", "CV"):
        raise line.error(f"the status '{words[-1][:40]}' is unknown. Write Open, Closed or CV.")
    return words
