"""Virtuoso and Blazegraph give the model that the file gives."""

import pytest

import reasoner
from reasoner.api.model import loaded_of
from reasoner.graph.accounts import graph_accounts
from tests.support import codes
from tests.support.graphs import REDUNDANT, TWO_WELLS, cut_sets, graded
from tests.support.stores import Blazegraph, Rejection, Store, Virtuoso, served

BOTH_NEEDED = TWO_WELLS + ":pour cigr:demand [ cigr:resource :water ; cigr:quantity 2 ] ."
SERIES = [("east",), ("pour",), ("west",)]


def read(store, **options):
    with served(store) as url:
        return reasoner.load(endpoint=url, **options)


def passed_over(model):
    (account,) = graph_accounts(loaded_of(model).graph)
    return {omission.reason: omission.number for omission in account.passed_over}


@pytest.mark.parametrize("graph", [(), "urn:model"])
@pytest.mark.parametrize(
    "limits",
    [
        {},
        {"most_rows": 1, "most_sorted": 4},
        {"most_rows": 4, "most_sorted": 4, "keeps_order": False},
    ],
    ids=["whole", "in pages", "in sorted pages"],
)
def test_virtuoso_with_blank_nodes(limits, graph):
    model = read(Virtuoso(BOTH_NEEDED, **limits), graph=graph)
    assert cut_sets(model) == SERIES and not model.findings
    assert passed_over(model) == ({} if graph else {"the server's own graphs": 2})


def test_virtuoso_past_ten_thousand_rows():
    notes = "".join(f"x:n{number} x:note {number} ." for number in range(10_000))
    model = read(Virtuoso(BOTH_NEEDED + notes, keeps_order=False), graph="urn:model")
    assert cut_sets(model) == SERIES and sum(passed_over(model).values()) == 10_000


def test_virtuoso_rounds_no_probability():
    model = read(Virtuoso(TWO_WELLS + ":pour cigr:probability 1.23456789e-7 ."))
    result = model.analyse("pour", default_probability=0)
    assert result.probability == pytest.approx(1.23456789e-7, rel=1e-12, abs=0)


def test_virtuoso_with_only_its_own_graphs_is_empty():
    with pytest.raises(reasoner.InputError, match="holds no triples"):
        read(Virtuoso(""))


def test_an_answer_that_virtuoso_cut_short_is_refused():
    store = Virtuoso(TWO_WELLS)
    store.headers["X-SQL-State"] = "S1TAT"
    with pytest.raises(reasoner.InputError, match="partial answer"):
        read(store)


def test_an_ill_formed_iri_in_a_store():
    model = read(Store(TWO_WELLS + ":east rdfs:seeAlso <https://example.org/a b> ."))
    assert cut_sets(model) == REDUNDANT and graded(model.findings) == [("ill-formed-iri", "note")]


def test_blazegraph_in_triples_mode():
    model = read(Blazegraph(BOTH_NEEDED))
    assert cut_sets(model) == SERIES and not model.findings and not passed_over(model)
    with pytest.raises(reasoner.InputError, match=r"triples mode.*Leave out --graph"):
        read(Blazegraph(BOTH_NEEDED), graph="urn:model")


def test_another_refusal_of_named_graphs_is_a_warning():
    store = Blazegraph(BOTH_NEEDED)
    store.complaint = "Not supported"
    model = read(store)
    assert cut_sets(model) == SERIES and codes(model.findings) == ["graphs-not-read"]


def test_a_refusal_quotes_the_server():
    class Busy(Store):
        def answer(self, form):
            raise Rejection(500, "Virtuoso 42000 Error The estimated execution time is too long")

    with pytest.raises(reasoner.InputError, match=r"500.*estimated execution time"):
        read(Busy(""))
