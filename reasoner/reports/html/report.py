"""Fill in template.html. All that a reader needs is in the markup; report.js adds the interaction."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import islice
from pathlib import Path
from typing import TypeVar

from reasoner.analyses.analysis import importance_of
from reasoner.analyses.options import Options, flag
from reasoner.analyses.results import Analysis, Context, Drawing, context_of
from reasoner.phrases import counted
from reasoner.reports.drawing.formats import drawing_of
from reasoner.reports.drawing.scene import Group
from reasoner.reports.drawing.svg import document
from reasoner.reports.style import Style, coverage, printable, probability_text, share
from reasoner.version import VERSION

T = TypeVar("T")
_TREE_PAGES, _ARCHITECTURE_PAGES = 40, 6
_SETS, _SET_CHARS, _ITEMS, _BARS = 5000, 1_500_000, 200, 25


def write(result: Analysis, style: Style) -> Iterator[str]:
    report = _Report(result, style)
    parts = {
        "title": _text(result.label),
        "summary": report.summary(),
        "tree": report.viewer("tree", "Fault tree", result, _TREE_PAGES),
        "architecture": report.architecture(),
        "sets": report.cut_sets(),
        "importance": report.importance(),
        "record": report.record(),
        "logic": json.dumps(report.logic(), separators=(",", ":")).replace("<", "\\u003c"),
        "styles": _file("report.css"),
        "script": _file("report.js"),
    }
    parts["omitted"] = _section("What this report leaves out", _list(report.omitted)) if report.omitted else ""
    yield re.sub(r"\{\{(\w+)}}", lambda match: parts[match[1]], _file("template.html"))


def _file(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def _text(value: object) -> str:
    return escape(printable(str(value)))


def _section(title: str, content: str) -> str:
    return f"<section><h2>{title}</h2>\n{content}</section>\n"


def _list(items: Iterable[object]) -> str:
    return "<ul>" + "".join(f"<li>{_text(item)}</li>" for item in items) + "</ul>"


def _table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    body = "".join("<tr>" + "".join(f"<td>{_text(cell)}</td>" for cell in row) + "</tr>" for row in rows)
    titles = "".join(f'<th scope="col">{title}</th>' for title in header)
    return f"<table><thead><tr>{titles}</tr></thead><tbody>{body}</tbody></table>"


class _Report:
    def __init__(self, result: Analysis, style: Style) -> None:
        self.result, self.style = result, style
        self.context: Context = context_of(result)
        looped = self.context.looped_tree
        # The gates that are drawn may be unrolled, but only the loops have a gate for every capability.
        self.gates = {**self.context.readable_tree.gates, **looped.gates}
        self.events = looped.events
        self.number = {id: number for number, id in enumerate((*self.events, *self.gates))}
        self.error_of = {gate.capability: id for id, gate in looped.gates.items() if gate.capability}
        self.omitted: list[str] = []

    def logic(self) -> dict[str, object]:
        number = self.number
        return {
            "events": list(self.events),
            "gates": [[gate.min, *(number[id] for id in gate.inputs)] for gate in self.gates.values()],
            "top": number[self.context.looped_tree.top],
            "grounded": self.context.logic.circuit.grounded,
        }

    def first(self, items: Sequence[T], most: int, what: str, elsewhere: str) -> Sequence[T]:
        if len(items) > most:
            self.omitted.append(f"Only {most:,} of the {len(items):,} {what} are shown. {elsewhere} has them all.")
        return items[:most]

    def summary(self) -> str:
        result, points = self.result, self.result.single_points
        figures = {
            "Top event": result.tle,
            "Single points of failure": "unknown" if points is None else f"{len(points):,}",
            "Minimal cut sets": "unknown" if result.count is None else f"{result.count:,}",
            "Probability": probability_text(result) or "not computed",
        }
        html = "".join(f"<div><dt>{name}</dt><dd>{_text(value)}</dd></div>" for name, value in figures.items())
        html = f'<dl class="figures">{html}</dl>'
        alerts = [f"The analysis stopped early: {result.stopped}."] * bool(result.stopped)
        alerts += ["The top event holds with no fault at all."] * (0 in (result.count_by_order or ()))
        alerts += [f"Requirement {'met' if r.met else 'not met'}. {r.message}" for r in result.requirements]
        html += "".join(f'<p class="alert">{_text(alert)}</p>' for alert in alerts)
        shown = self.first(points or (), _ITEMS, "single points of failure", "The JSON output")
        rows = [(id, self.events[id].label) for id in shown]
        none = "<p>Not known.</p>" if points is None else "<p>No single event causes the top event.</p>"
        orders = self.first(list((result.count_by_order or {}).items()), 20, "orders", "The JSON output")
        findings = self.first(result.findings, _ITEMS, "findings", "The JSON output")
        counts = [(order, f"{count:,}") for order, count in orders]
        sections = [
            _section("Single points of failure", _table(("Event", "Meaning"), rows) if rows else none),
            _section(
                "Cut sets by order",
                _table(("Order", "Sets"), counts) if counts else f"<p>{_text(coverage(result))}</p>",
            ),
            _section("Assumptions", _list(result.assumptions)),
            _section("Findings", _list(findings) if findings else "<p>None.</p>"),
        ]
        return f'{html}<div class="columns">{"".join(sections)}</div>'

    def architecture(self) -> str:
        study = self.context.study
        if not study.model:
            return ""
        drawing = Drawing((self.result.tle,), self.result.single_points or (), _study=study)
        return self.viewer("architecture", "Architecture", drawing, _ARCHITECTURE_PAGES)

    def viewer(self, name: str, title: str, subject: Analysis | Drawing, most: int) -> str:
        drawing = drawing_of(subject, self.style.full_tree)
        pages = list(islice(drawing.pages(), most))
        if drawing.size > most:
            command = "cig-reason draw" if name == "architecture" else "-o tree.pdf"
            self.omitted.append(
                f"Only {most} of the {drawing.size:,} pages of the {title.lower()} are drawn. "
                f"{command} draws them all. Failures are still followed through the whole model."
            )
        options = "".join(f"<option>{number}</option>" for number in range(1, len(pages) + 1))
        chooser = f"<label{' hidden' * (len(pages) == 1)}>Page <select>{options}</select> of {drawing.size:,}</label>"
        buttons = "".join(
            f'<button type="button" data-zoom="{zoom}">{text}</button>'
            for zoom, text in (("0.7", "Zoom in"), ("1.43", "Zoom out"), ("0", "Fit"))
        )
        images = "".join(
            document([page], lambda group: self.decorate(group, len(pages)), ' role="group"') for page in pages
        )
        canvas = (
            f'<div class="canvas" tabindex="0" role="group" aria-label="{title}. '
            f'Arrow keys pan; plus and minus zoom.">{images}</div>'
        )
        return (
            f'<section class="viewer" id="{name}"><h2>{title}</h2>'
            f'<div class="tools">{chooser}{buttons}</div>{canvas}</section>'
        )

    def decorate(self, group: Group, pages: int) -> tuple[str, str]:
        node, event = group.node, group.node if group.role == "event" else None
        if group.role == "capability" and node and (model := self.context.study.model):
            event = node if self.context.study.level == "capability" else model.bearers[node]
            node = self.error_of.get(node)
        if node not in self.number or node is None or group.corner is None:
            return ' class="unrelated"' * (group.role == "capability"), ""
        attributes = f' class="node" data-node="{self.number[node]}" data-id="{_text(group.node)}"'
        if event in self.events and event is not None:
            attributes += f' data-event="{self.number[event]}" tabindex="0" role="button" aria-pressed="false"'
        elif group.page is not None and group.page < pages:
            attributes += f' data-page="{group.page}" tabindex="0" role="link"'
        x, y = group.corner
        return (
            attributes,
            f'<g class="mark" transform="translate({x:.0f} {y:.0f})"><circle r="8"/><path d="M-4-4 4 4M-4 4 4-4"/></g>',
        )

    def cut_sets(self) -> str:
        result, rows, size = self.result, [], 0
        has_data = result.cut_sets.has_probabilities
        for members, chance in islice(result.cut_sets.with_probabilities(), _SETS):
            numbers = " ".join(str(self.number[id]) for id in members)
            names = " ".join(f"<code>{_text(id)}</code>" for id in members) or "no fault"
            cells = (
                f'<td data-value="{len(members)}">{len(members)}</td><td>'
                f'<button type="button" data-set="{numbers}" aria-pressed="false">{names}</button></td>'
            )
            if chance is not None:
                part = share(chance, result.probability)
                cells += (
                    f'<td data-value="{chance!r}">{chance:.3e}</td>'
                    f'<td data-value="{chance!r}">{"" if part is None else format(100 * part, ".3g") + "%"}</td>'
                )
            rows.append(f"<tr>{cells}</tr>\n")
            if (size := size + len(names)) > _SET_CHARS:
                break
        if len(rows) < result.cut_sets.size:
            self.omitted.append(
                f"The table has only {len(rows):,} of the {result.cut_sets.size:,} listed cut sets. "
                "-o sets.csv has them all."
            )
        elif not result.complete:
            self.omitted.append(coverage(result))
        for part_name, value in (("path sets", result.path_sets), ("explanations", result.explanations)):
            self.omitted += [f"The {part_name} are in the text and JSON output only."] * (value is not None)
        titles = "".join(
            f'<th scope="col"><button type="button">{title}</button></th>'
            for title in ("Order", "Events", "Probability", "Share")[: 2 + 2 * has_data]
        )
        note = coverage(result) if len(rows) == result.cut_sets.size else f"The first {counted(len(rows), 'set')}."
        return (
            f'<p>{_text(note)}</p><div class="scroll"><table id="sets"><thead>'
            f"<tr>{titles}</tr></thead><tbody>\n{''.join(rows)}</tbody></table></div>"
        )

    def importance(self) -> str:
        measures = self.result.importance or importance_of(self.result)
        if not measures or not self.result.probability:
            return ""
        ranking = sorted(measures, key=lambda id: (-round(measures[id].criticality or 0, 12), id))
        longest, rows = measures[ranking[0]].criticality or 1, []
        for id in self.first(ranking, _BARS, "events' importance measures", "--importance --format json"):
            one = measures[id]
            bar = f'<span class="bar" style="width:{100 * (one.criticality or 0) / longest:.1f}%"></span>'
            cells = "".join(
                f"<td>{'∞' if v is None else format(v, '.3g')}</td>"
                for v in (one.criticality, one.birnbaum, one.raw, one.rrw)
            )
            rows.append(
                f'<tr><th scope="row" title="{_text(self.events[id].label)}">{_text(id)}</th>'
                f'<td class="chart">{bar}</td>{cells}</tr>'
            )
        titles = "".join(
            f'<th scope="col">{title}</th>' for title in ("Event", "Criticality", "", "Birnbaum", "RAW", "RRW")
        )
        note = (
            "<p>Criticality is the part of the top event's probability that would go if the event could not occur.</p>"
        )
        return _section(
            "Importance",
            f'{note}<table id="importance"><thead><tr>{titles}</tr></thead><tbody>{"".join(rows)}</tbody></table>',
        )

    def record(self) -> str:
        study = self.context.study
        given = {name: value for name, value in vars(study.options).items() if value != getattr(Options, name)}
        words = [f"--tle {self.result.tle}"]
        for name, value in given.items():
            values = value if isinstance(value, tuple) else ["all" if value is None else value]
            words += [flag(name) + ("" if one is True else f" {one}") for one in values]
        rows = [
            ("Version", f"cig-reason {VERSION}"),
            ("Engine", self.result.engine or ""),
            ("Options", " ".join(words)),
        ]
        rows += [(origin.name, f"SHA-256 {origin.sha256}") for origin in study.subject.origins]
        return _table(("Item", "Value"), rows)
