"""All the inputs of one model."""

import os
from dataclasses import dataclass, field

from reasoner.errors import InputError, UsageError
from reasoner.files.documents import MefDocument, read_document
from reasoner.files.rdf import RdfDocument
from reasoner.files.source import Origin, PathLike, read_source
from reasoner.files.tables import Row, Tables
from reasoner.findings import Finding


@dataclass
class Inputs:
    """The documents of one model, by kind."""

    encoding: str | None = None
    origins: list[Origin] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    graphs: list[RdfDocument] = field(default_factory=list)
    trees: list[MefDocument] = field(default_factory=list)
    tables: Tables = field(default_factory=Tables)
    data: list[Row] = field(default_factory=list)
    """Failure data that was given apart from the model, and takes precedence over the model's own."""
    _paths: set[str] = field(default_factory=set)

    def add_model(self, path: PathLike) -> None:
        """Read a file, unless it has been read."""
        real = "-" if path == "-" else os.path.realpath(path)
        if real in self._paths:
            return
        self._paths.add(real)
        source = read_source(path)
        self.origins.append(source.origin)
        document = read_document(source, self.findings, self.encoding)
        if isinstance(document, RdfDocument):
            self.graphs.append(document)
        elif isinstance(document, MefDocument):
            self.trees.append(document)
        else:
            self.tables.connections += document.connections
            self.tables.failures += document.failures

    def add_data(self, path: PathLike) -> None:
        source = read_source(path)
        is_model = source.origin in self.origins
        document = read_document(source, [] if is_model else self.findings, self.encoding)
        if not isinstance(document, Tables) or not document.failures:
            raise InputError(
                f"{source.name} holds no failure data. Give it columns name, and probability or failure_rate."
            )
        if not is_model:
            self.origins.append(source.origin)
            self.data += document.failures
            if document.connections:
                message = f"{source.name}: only its failure data is read. To read its connections, give it as a MODEL."
                self.findings.append(Finding("rows-ignored", "note", message, places=(source.name,)))

    def add_endpoint(self, url: str, graphs: tuple[str, ...], timeout: float) -> None:
        from reasoner.files.endpoint import read_endpoint

        self.graphs.append(read_endpoint(url, graphs, timeout, self.findings))
        self.origins.append(self.graphs[-1].source.origin)

    def require_one_kind(self) -> None:
        if not self.origins:
            raise UsageError("Give a MODEL file, or --endpoint URL.")
        if self.trees and (self.graphs or self.tables.connections):
            raise UsageError(f"{self.trees[0].name} is a finished fault tree. Analyse it apart from an architecture.")
