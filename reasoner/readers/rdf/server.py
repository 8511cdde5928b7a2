"""Asks a query service over the SPARQL 1.1 protocol, and reads its results in JSON or XML.

Oxigraph's reader would refuse a whole answer for one ill-formed IRI, or for Virtuoso's blank nodes.
"""

import base64
import http.client
import json
import os
import re
import urllib.error
import urllib.parse
import urllib.request
from typing import Any, NamedTuple

from reasoner.common.errors import InputError, UsageError
from reasoner.readers.files.source import Origin, Source, read_bounded
from reasoner.readers.files.text import decode
from reasoner.readers.files.xml import Element, element_tree, plain_xml
from reasoner.runtime.progress import announce

LASTING_LABEL = "nodeID://"
"""How Virtuoso starts the label of a blank node, which is the same in all its answers."""
_ACCEPT = "application/sparql-results+json, application/sparql-results+xml;q=0.9"
_QUERY_FAILED = (400, 500, 501)
_TIME_RAN_OUT = "S1TAT"
"""The state with which Virtuoso marks an answer, even a count, that it cut short."""


class Term(NamedTuple):
    """An RDF term, as a server wrote it in its results."""

    kind: str
    """One of uri, bnode, literal and triple."""
    text: str
    datatype: str = ""
    language: str = ""


Solution = dict[str, Term]


def _term(kind: str, text: str, datatype: str, language: str) -> Term:
    (text + datatype + language).encode()  # This raises for what is no text.
    if kind == "typed-literal":
        kind = "literal"
    elif kind == "uri" and text.startswith((LASTING_LABEL, "_:")):
        kind = "bnode"
    elif kind not in ("uri", "bnode", "literal", "triple"):
        raise ValueError(kind)
    return Term(kind, text, datatype, language)


def _from_json(body: bytes) -> list[Solution]:
    def term(node: dict[str, Any]) -> Term:
        kind, value = node["type"], node["value"]
        text = json.dumps(value) if kind == "triple" else value
        return _term(kind, text, node.get("datatype", ""), node.get("xml:lang", ""))

    bindings = json.loads(body, strict=False)["results"]["bindings"]
    return [{name: term(node) for name, node in row.items()} for row in bindings]


def _from_xml(body: bytes) -> list[Solution]:
    def term(node: Element) -> Term:
        text = repr([term(child) for child in node.children]) if node.children else node.text
        kind = "triple" if node.children else node.tag
        datatype, language = (node.attributes.get(key, "") for key in ("datatype", "lang"))
        return _term(kind, text, datatype, language)

    text = decode(Source(Origin("", ""), body), [])
    root = element_tree(plain_xml(text, ""), "")
    (results,) = root.all("results")
    return [
        {binding.attributes["name"]: term(binding.children[0]) for binding in result.children}
        for result in results.children
    ]


class RejectedQuery(InputError):
    """An error from a server that is there, but would not run this query."""

    explanation = ""
    """The body of the server's answer."""


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """Refuses redirects, which drop the query and could carry the password to another host."""

    def redirect_request(self, *_: Any, **__: Any) -> None:
        return None


class SparqlClient:
    """Sends queries to one URL, with the user and password from the environment."""

    def __init__(self, url: str, timeout: float) -> None:
        try:
            parts = urllib.parse.urlsplit(url)
        except ValueError as error:
            raise UsageError(f"--endpoint takes an http or https URL ({error}).") from None
        if parts.username is not None:
            raise UsageError(
                "Keep the password out of the URL: set CIG_REASON_USER and CIG_REASON_PASSWORD."
            )
        if parts.scheme not in ("http", "https") or not parts.hostname:
            raise UsageError(f"--endpoint takes an http or https URL, not {url}.")
        if not 0 < timeout < 1e9:
            raise UsageError("--endpoint-timeout must be a positive number of seconds.")
        self.url, self.timeout = url, timeout
        self.parameters: dict[str, str] = {}
        """The form fields that are sent beside each query."""
        self.headers = {"Accept": _ACCEPT}
        if user := os.environ.get("CIG_REASON_USER"):
            secret = f"{user}:{os.environ.get('CIG_REASON_PASSWORD', '')}"
            self.headers["Authorization"] = "Basic " + base64.b64encode(secret.encode()).decode()

    def count(self, query: str) -> int:
        """Return the number of solutions of a query."""
        rows = self.select(f"SELECT (COUNT(*) AS ?n) WHERE {{ {query} }}", "n")
        if len(rows) != 1 or not rows[0]["n"].text.isdecimal():
            raise InputError(
                f"{self.url} does not count its triples, so a whole model cannot be vouched for."
            )
        return int(rows[0]["n"].text)

    def select(self, query: str, *bound: str) -> list[Solution]:
        """Return the solutions of a query, each of which must have the variables `bound`."""
        announce(f"reading {self.url}")
        body = self._post(query)
        try:
            rows = _from_xml(body) if body.lstrip().startswith(b"<") else _from_json(body)
        except (InputError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
            rows = None
        if rows is None or not all(name in row for row in rows for name in bound):
            raise InputError(
                f"{self.url} did not answer with whole SPARQL results. "
                "Give the URL of its query service."
            )
        return rows

    def _post(self, query: str) -> bytes:
        form = urllib.parse.urlencode({"query": query, **self.parameters}).encode()
        try:
            request = urllib.request.Request(self.url, form, self.headers)
            opener = urllib.request.build_opener(_NoRedirects)
            with opener.open(request, timeout=self.timeout) as response:
                if response.headers.get("X-SQL-State") == _TIME_RAN_OUT:
                    raise InputError(
                        f"{self.url} ran out of time, and gave a partial answer. "
                        "Raise its MaxQueryExecutionTime, or export the graph to a file."
                    )
                return read_bounded(response, self.url)
        except urllib.error.HTTPError as error:
            raise self._refusal(error) from None
        except (OSError, ValueError, http.client.HTTPException) as error:
            raise InputError(
                f"{self.url} gave no answer ({getattr(error, 'reason', error)}). "
                "Check the URL and the server, or raise --endpoint-timeout."
            ) from None

    def _refusal(self, error: urllib.error.HTTPError) -> InputError:
        answer = f"{self.url} answered {error.code} {error.reason}"
        mend = "Check that it is the URL of the query service."
        if error.code in _QUERY_FAILED:
            explanation = _body_of(error)
            rejection = RejectedQuery(f"{answer}{_gist(explanation)}. {mend}")
            rejection.explanation = explanation
            return rejection
        if error.code in (401, 403):
            mend = "Set CIG_REASON_USER and CIG_REASON_PASSWORD."
        elif moved := error.headers.get("Location"):
            mend = f"It has moved to {moved}: give that URL if you trust it."
        return InputError(f"{answer}. {mend}")


def _body_of(error: urllib.error.HTTPError) -> str:
    try:
        return error.read(2**16).decode(errors="replace")
    except (OSError, http.client.HTTPException):
        return ""


def _gist(explanation: str) -> str:
    """Return the line that names the error, in brackets. Some servers repeat the query first."""
    line = re.search(r"^[^<\n]*(?:Error|Exception)\b.*", explanation, re.MULTILINE)
    if not line:
        return ""
    words = re.sub(r"(?:\w+\.)+\w+Exception: ", "", line[0])
    return f" ({''.join(filter(str.isprintable, words))[:200].rstrip('. ')})"
