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
    """Return HermiT's verdict on the graph's consistency, or why there is none."""
    files = graph.store.user_files() or [origin.name for origin in graph.origins]

    def finding(code: str, severity: Severity, text: str, *subjects: str) -> Finding:
        return Finding(code, severity, f"{listed(files, 3)}: {text}", subjects, tuple(files))

    if not shutil.which(owlready2.JAVA_EXE):
        text = "HermiT did not run, because Java is not installed. Put java on the PATH."
        return [finding("owl-not-run", "warning", text)]
    announce("running HermiT")
    world, warnings = _world(graph), []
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
    except Exception as error:  # Java's failures, and owlready2's on axioms that it cannot hold.
        reason = " ".join(re.sub(r"\n\s+at .*", "", str(error)).split())[:300]
        is_short = re.search("OutOfMemory|insufficient memory|initialization of VM", str(error))
        mend = "Allow Java more memory (see ulimit -v)" if is_short else "Mend that axiom"
        text = f"HermiT stopped without a verdict ({reason}). {mend}."
        return [finding("owl-not-run", "warning", text)]
    empty = (kind.iri for kind in world.inconsistent_classes() if kind is not owlready2.Nothing)
    for iri in sorted(empty):
        name = qualified(graph, iri)
        text = f"the class {name} can have no instance. Mend its axioms."
        warnings.append(finding("owl-unsatisfiable", "warning", text, name))
    text = "HermiT finds the axioms and the graph consistent."
    return warnings or [finding("owl-consistent", "note", text)]


def _world(graph: Graph) -> owlready2.World:
    """Return a copy of the graph for HermiT to write to. Our own values are left out, as the rules
    check those."""
    world = owlready2.World()
    with ONTOLOGY.open("rb") as stream:
        world.get_ontology("urn:cig-reason:own#").graph.parse(stream, format="rdfxml")
    batch = stated_batch(graph)
    user = world.get_ontology("urn:cig-reason:user#").graph
    insert_links, insert_literals, _, finish = user.import_triples_from_queue(None)
    links = (one for one in batch.links if one[1] != OWL + "imports")
    insert_links([one for one in links if one[1] != RDFS + "range" or one[2] not in _UNSUPPORTED])
    literals = (one for one in batch.literals if one[3] not in _UNSUPPORTED)
    insert_literals([one for one in literals if not one[1].startswith((CIGR, _OWLREADY))])
    finish()
    return world
