"""The user's own OWL axioms, judged by the HermiT reasoner that owlready2 ships."""

import re
import shutil
from functools import partial

import owlready2

from reasoner.common.errors import LimitError
from reasoner.common.findings import Finding, Severity
from reasoner.common.namespaces import CIGR, OWL, RDFS, XSD
from reasoner.common.phrases import listed
from reasoner.common.resources import ONTOLOGY
from reasoner.graph.graph import Graph
from reasoner.graph.identifiers import qualified
from reasoner.graph.triples import stated_batch
from reasoner.runtime.progress import announce
from reasoner.runtime.shortage import shortages_as_limits
from reasoner.runtime.stopping import interruptible

_OWLREADY = "http://www.lesfleursdunormal.fr/static/_downloads/owlready_ontology.owl#"
# HermiT stops at datatypes outside OWL 2, such as the xsd:date that gUFO uses.
_UNSUPPORTED = {
    XSD + name
    for name in ("date", "time", "duration", "gYear", "gYearMonth", "gMonth", "gDay", "gMonthDay")
}


def run_hermit(graph: Graph) -> list[Finding]:
    files = graph.store.user_files() or [origin.name for origin in graph.origins]

    def finding(
        code: str, severity: Severity, text: str, subjects: tuple[str, ...] = ()
    ) -> Finding:
        return Finding(code, severity, f"{listed(files, 3)}: {text}", subjects, tuple(files))

    if not shutil.which(owlready2.JAVA_EXE):
        return [
            finding(
                "owl-not-run",
                "warning",
                "HermiT did not run, because Java is not installed. Put java on the PATH.",
            )
        ]
    announce("running HermiT")
    world, notes = _world(graph), []
    try:
        # Killing this process would leave Java running, whereas an interruption ends it.
        reason_with = partial(owlready2.sync_reasoner_hermit, ignore_unsupported_datatypes=True)
        with shortages_as_limits():
            interruptible(partial(reason_with, world, debug=0))
    except owlready2.OwlReadyInconsistentOntologyError:
        text = (
            "HermiT finds the axioms and the graph inconsistent. "
            "Protégé can explain which axioms clash."
        )
        return [finding("owl-inconsistent", "error", text)]
    except LimitError:
        raise
    except (
        Exception
    ) as error:  # Java's failures, and owlready2's own on axioms that it cannot represent.
        reason = " ".join(re.sub(r"\n\s+at .*", "", str(error)).split())[:300]
        is_short = re.search("OutOfMemory|insufficient memory|initialization of VM", str(error))
        mend = "Allow Java more memory (see ulimit -v)" if is_short else "Mend that axiom"
        text = f"HermiT stopped without a verdict ({reason}). {mend}."
        return [finding("owl-not-run", "warning", text)]
    for iri in sorted(
        kind.iri for kind in world.inconsistent_classes() if kind is not owlready2.Nothing
    ):
        name = qualified(graph, iri)
        notes.append(
            finding(
                "owl-unsatisfiable",
                "warning",
                f"the class {name} can have no instance. Mend its axioms.",
                (name,),
            )
        )
    return notes or [
        finding("owl-consistent", "note", "HermiT finds the axioms and the graph consistent.")
    ]


def _world(graph: Graph) -> owlready2.World:
    """A world of its own, as reasoning writes to it. Our own values are left out: the rules
    check those."""
    world = owlready2.World()
    with ONTOLOGY.open("rb") as stream:
        world.get_ontology("urn:cig-reason:own#").graph.parse(stream, format="rdfxml")
    batch = stated_batch(graph)
    insert_links, insert_literals, _, finish = world.get_ontology(
        "urn:cig-reason:user#"
    ).graph.import_triples_from_queue(None)
    insert_links(
        [
            t
            for t in batch.links
            if t[1] != OWL + "imports" and (t[1] != RDFS + "range" or t[2] not in _UNSUPPORTED)
        ]
    )
    insert_literals(
        [
            t
            for t in batch.literals
            if t[3] not in _UNSUPPORTED and not t[1].startswith((CIGR, _OWLREADY))
        ]
    )
    finish()
    return world
