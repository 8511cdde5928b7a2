"""All the inputs of one model."""

import os
from collections import defaultdict
from collections.abc import Iterable

from reasoner.common.errors import InputError, UsageError
from reasoner.common.findings import Doubt, Finding, finding_at
from reasoner.common.options.groups import Reading
from reasoner.readers.content import Content
from reasoner.readers.files.source import Origin, PathLike, Source, read_source
from reasoner.readers.registry import Reader, reader_of
from reasoner.readers.stated.model import Part, StatedModel
from reasoner.readers.tables.grid import is_mark


class Inputs:
    """The files, endpoint and failure data of one model, read into one stated model."""

    def __init__(self, paths: Iterable[PathLike], options: Reading) -> None:
        self.options = options
        self._sources: dict[PathLike, Source] = {}
        """The bytes of each path are kept, as standard input and pipes can be read only once."""
        paths = list(paths)
        self._read(paths, frozenset())
        # A word such as `unknown` is a name in all tables, once a parts table has data for it.
        if names := {part.name for part in (*self.stated.parts, *self.data) if is_mark(part.name)}:
            self._read(paths, frozenset(names))
        self._sources.clear()

    def _read(self, paths: list[PathLike], names: frozenset[str]) -> None:
        self.names = names
        self.origins: list[Origin] = []
        self.findings: list[Finding] = []
        self.stated = StatedModel()
        self.data: list[Part] = []
        """Parts that were given apart from the model, and take precedence over its own."""
        self._paths: set[str] = set()
        self.add_models(paths)
        self._add_endpoint()
        self._require_one_kind()
        for path in self.options.data:
            self._add_data(path)
        self._report_unused_options()

    def _source(self, path: PathLike) -> Source:
        if path not in self._sources:
            self._sources[path] = read_source(path)
        return self._sources[path]

    def add_models(self, paths: Iterable[PathLike]) -> None:
        """Read the files that have not been read yet."""
        contents: dict[Reader, list[Content]] = defaultdict(list)
        for path in paths:
            real = "-" if path == "-" else os.path.realpath(path)
            if real not in self._paths:
                self._paths.add(real)
                content = Content(self._source(path), self.options, self.findings, names=self.names)
                self.origins.append(content.source.origin)
                contents[reader_of(content)].append(content)
        for reader, of_its_format in contents.items():
            stated = reader.read(of_its_format)
            self.stated.add(stated)
            self.origins += stated.origins

    def state_topologies(self) -> None:
        """Turn the topologies into connections. Call it last, as Brick's come from the graph."""
        names = ("scope", "arrows", "origin", "ignore", "available", "redundant")
        if self.stated.topologies or not all(map(self.options.is_default, names)):
            from reasoner.readers.topologies.stating import state_topologies

            state_topologies(self.stated, self.options, self.findings)

    def _add_data(self, path: PathLike) -> None:
        source = self._source(path)
        is_model = source.origin in self.origins
        content = Content(source, self.options, [] if is_model else self.findings)
        stated = reader_of(content).read([content])
        if not stated.parts:
            raise InputError(
                f"{source.name} holds no failure data. "
                "Give it columns name, and probability or failure_rate."
            )
        if is_model:
            return
        self.origins.append(source.origin)
        self.data += stated.parts
        self.stated.accounts += stated.accounts
        self.stated.set_aside += stated.set_aside
        self.stated.later_columns += stated.later_columns
        if stated.connections:
            name = source.name
            text = "only its failure data is read. To read its connections, give it as a MODEL."
            doubt = Doubt(f"the connections in {name} count")
            self.findings.append(finding_at(name, "rows-ignored", "warning", text, (), doubt))

    def _add_endpoint(self) -> None:
        options = self.options
        if options.endpoint:
            from reasoner.readers.rdf.endpoint import read_endpoint

            timeout = options.endpoint_timeout or 60
            document = read_endpoint(options.endpoint, options.graph, timeout, self.findings)
            self.stated.graphs.append(document)
            self.origins.append(document.source.origin)
        elif options.graph:
            raise UsageError(
                "--graph chooses among the graphs of an --endpoint. "
                "In a file, all graphs are merged."
            )

    def _report_unused_options(self) -> None:
        options = self.options
        if options.column:
            from reasoner.readers.tables.header import unmapped

            titles = [one.title for account in self.stated.accounts for one in account.columns]
            for pair in unmapped(options.column, titles):
                text = f"--column {pair} has no effect, as no table has that header. Correct it."
                self.findings.append(Finding("unused-option", "warning", text))
        if "endpoint_timeout" in options.given and not options.endpoint:
            text = "--endpoint-timeout has no effect without --endpoint."
            self.findings.append(Finding("unused-option", "note", text))

    def _require_one_kind(self) -> None:
        if not self.origins:
            raise UsageError("Give a MODEL file, or --endpoint URL.")
        trees = self.stated.trees
        if trees and (self.stated.has_architecture or len(trees) > 1):
            raise UsageError(
                f"{trees[0].files} is a finished fault tree. Analyse it apart from an architecture."
            )
