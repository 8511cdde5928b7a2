"""Valid files in forms that are seldom seen, and files with a slip that has a clear meaning."""

import json

import pytest

import reasoner
from reasoner.common.options.groups import Reading
from reasoner.readers.content import Content
from reasoner.readers.files.source import Origin, Source
from reasoner.readers.rdf import parsing
from tests.support import codes, findings, load, table
from tests.support.graphs import CIG, REDUNDANT, TWO_WELLS, cut_sets, graded

CIGR = "https://w3id.org/cig-reason#"
WELLS = "https://example.org/cables#"
WITH_FROST = [("frost",), ("pour",), ("east", "west")]


def rdf_xml(body, attributes=""):
    return (
        f'<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:c="{CIGR}" '
        f'xmlns:x="urn:x#" {attributes}>{body}</r:RDF>'
    )


def cause_in_xml(name="frost", more=""):
    return rdf_xml(
        f'<c:CommonCause r:about="{WELLS}{name}">'
        f'<c:affects r:resource="{WELLS}tap"/>{more}</c:CommonCause>'
    )


def cause_in_json(name="frost", context=(), **more):
    node = {"@id": name, "@type": "c:CommonCause", "c:affects": {"@id": WELLS + "tap"}}
    return json.dumps({"@context": {"c": CIGR, **dict(context)}} | node | more)


def cause_in_owl(name, head='xml:base="https://example.org/site"', prefix=""):
    individual = f'<NamedIndividual IRI="{name}"/>'
    return (
        f'<Ontology xmlns="http://www.w3.org/2002/07/owl#" {head}>{prefix}'
        f'<ClassAssertion><Class IRI="{CIGR}CommonCause"/>{individual}</ClassAssertion>'
        f'<ObjectPropertyAssertion><ObjectProperty IRI="{CIGR}affects"/>{individual}'
        f'<NamedIndividual IRI="{WELLS}tap"/></ObjectPropertyAssertion></Ontology>'
    )


@pytest.mark.parametrize(
    "start",
    [
        '<s> <p> "x" .',
        "<s><p><o>.",
        "<s> a <C> .",
        "<s> # why\n <p> 1, 2 .",
        "<s> <p> [ <q> () ] .",
        "<head> <p> _:b .",
        "<g> { <s> <p> <o> }",
        "{} <s> <p> <o> .",
        "GRAPH _:g { <s> <p> <o> }",
        "( 1 ( 2 ) ) <p> <o> .",
        "() <p> <o> .",
        "[ <p> <o> ] .",
        '<s> <p> "\x00\x01\x08\x0e" .',
        "# \x07\nPREFIX é: <urn:é#>",
    ],
)
def test_turtle_may_open_in_any_way(start):
    model = load(start + "\n" + TWO_WELLS)
    assert cut_sets(model) == REDUNDANT and not model.findings


@pytest.mark.parametrize(
    ("text", "is_turtle"),
    [
        ("# from,to,medium\n" + TWO_WELLS, True),
        ("base,target,resource\n", False),
        ("(draft) a list,,\nfrom,to\n", False),
        ("[1] a 24 V schedule\nfrom,to\n", False),
        ("<opsa-mef><label>2 pumps</label></opsa-mef>", False),
    ],
    ids=range(5),
)
def test_turtle_is_told_from_what_looks_like_it(text, is_turtle):
    assert Content(Source(Origin("", ""), text.encode()), Reading(), []).is_turtle == is_turtle


@pytest.mark.parametrize("format", ["json", "svg", "pdf", "html", "xlsx", "mef", "lp", "turtle"])
def test_a_control_character_in_a_label_breaks_no_report(format):
    model = load(TWO_WELLS + ':tap rdfs:label "Kitchen\x00\x01tap" .')
    result = model.analyse("pour", default_probability=0.1)
    assert result.label.startswith("Kitchen") and reasoner.render(result, format)


def test_text_that_a_crash_zeroed_is_refused():
    with pytest.raises(reasoner.InputError, match="not a text file"):
        load(TWO_WELLS + "# The causes" + "\x00" * 512)


@pytest.mark.parametrize(
    "text",
    [
        cause_in_xml(more='<x:note xml:lang="">a</x:note><x:note xml:lang="en_GB">b</x:note>'),
        cause_in_xml(more="<x:note>a <![CDATA[< & <!-- ]]> b<!-- c --> d<?e f?> g</x:note>"),
        cause_in_xml(more='<x:note r:parseType="Literal"/>'),
        cause_in_xml(more='<x:see r:resource="C:\\data sheets\\50%.pdf"/>'),
        cause_in_json(**{"urn:x#see": {"@id": "http://[host/a b#c#d"}}),
        cause_in_json(**{"urn:x#note": {"@value": "a", "@language": "no language"}}),
        cause_in_json(context={"@base": None, "my terms": "urn:x#"}),
        cause_in_json("_frost", {"@base": None}, **{"c:id": "frost"}),
        cause_in_owl("/frost"),
        f'<frost> a <{CIGR}CommonCause> ; <{CIGR}affects> <{WELLS}tap> ; # <a "\n'
        '  <urn:x#see> <C:\\data sheet.pdf>, <http://x/{a}|b>, "<c:\\\\d>" .',
    ],
    ids=range(10),
)
def test_what_has_no_bearing_on_the_model_gets_no_warning(text):
    model = load(TWO_WELLS, text)
    for one in (model, load(reasoner.render(model, "turtle"))):
        assert cut_sets(one) == WITH_FROST
        assert all(finding.severity == "note" for finding in one.findings)


def test_a_comment_may_split_a_number():
    model = load(TWO_WELLS, cause_in_xml(more="<c:probability>0.<!-- or 1 -->25</c:probability>"))
    assert model.analyse("pour", default_probability=0).probability == 0.25


def test_a_mistake_in_rdf_xml_has_its_line():
    with pytest.raises(reasoner.InputError, match=r"line 3: .*24V is not a valid rdf:ID"):
        load(rdf_xml('<!-- a\nb -->\n<c:CommonCause r:ID="24V"/>'))


def test_rdf_xml_needs_no_rdf_root():
    model = load(f'<Component xmlns="{CIG}"><id xmlns="{CIGR}">pump</id></Component>')
    assert model.analyse("pump").cut_sets == [("pump",)]


def test_a_relative_xml_base_is_resolved_against_the_one_around_it():
    body = '<c:CommonCause r:about="#frost"><c:affects xml:base="../cables" r:resource="#tap"/>'
    text = rdf_xml(body + "</c:CommonCause>", 'xml:base="https://example.org/a/b"')
    assert cut_sets(load(TWO_WELLS, text)) == WITH_FROST


@pytest.mark.parametrize(
    "text",
    [
        cause_in_xml("hard frost"),
        cause_in_json("hard frost"),
        cause_in_json("hard frost", {"@base": "https://example.org/my site/"}),
        cause_in_owl("#hard frost"),
        f"<hard frost> a <{CIGR}CommonCause> ; <{CIGR}affects> <{WELLS}tap> .",
    ],
    ids=range(5),
)
def test_an_individual_with_an_ill_formed_iri_is_read_with_a_warning(text):
    model = load(TWO_WELLS, text)
    assert graded(model.findings) == [("ill-formed-iri", "warning")]
    assert "hard frost" in model.findings[0].message
    for one in (model, load(reasoner.render(model, "ntriples"))):
        assert cut_sets(one) == [("hard frost",), *REDUNDANT]


def test_an_ill_formed_iri_makes_no_twin():
    more = f"<{WELLS}a b> a cig:Component . <{WELLS}a%20b> a cig:Component ; cig:provides :pipe1 . "
    more += f"<{WELLS}east > <{CIG}provides > :pipe2 ."
    model = load(TWO_WELLS + more, table("grid,a b,power"))
    assert cut_sets(model) == [("pour",), ("a b", "east", "west"), ("east", "grid", "west")]


def test_a_late_ill_formed_iri_splits_no_blank_node(monkeypatch):
    monkeypatch.setattr(parsing, "_BATCH", 2)
    cause = '[ a cigr:CommonCause ; cigr:id "frost" ; x:n 1 ; x:see <a b> ; cigr:affects :tap ] .'
    assert cut_sets(load(TWO_WELLS + cause)) == WITH_FROST


@pytest.mark.parametrize(
    "slip", [':a x:n "one .\n:b x:n two" .', ":a x:see <one .\n:b x:see two> ."]
)
def test_leniency_lets_nothing_swallow_a_statement(slip):
    with pytest.raises(reasoner.InputError, match="line 19: this is not valid Turtle"):
        load(TWO_WELLS + ":a x:see <a b> .\n" + slip)


def test_a_relative_type_is_resolved_against_the_base():
    subclass = {
        "@id": "Weather",
        "http://www.w3.org/2000/01/rdf-schema#subClassOf": {"@id": "c:CommonCause"},
    }
    text = cause_in_json(
        context={"@base": "https://example.org/a/"}, **{"@type": "Weather", "@included": [subclass]}
    )
    model = load(TWO_WELLS, text)
    assert cut_sets(model) == WITH_FROST and not model.findings


def test_json_ld_with_no_context_is_read_by_local_names():
    nodes = [
        {"@id": "tap", "providedBy": {"@id": "pipe"}, "@type": "Component"},
        {"@id": "well", "provides": {"@id": "pipe"}, "@type": "Component"},
        {"@id": "pipe", "accommodates": {"@id": "water"}, "@type": "Channel"},
        {"@id": "water", "@type": "ResourceType"},
    ]
    assert cut_sets(load(json.dumps(nodes)), "tap") == [("tap",), ("well",)]


@pytest.mark.parametrize(
    ("text", "severity"),
    [
        (cause_in_json(**{"@Type": "x"}), "warning"),
        (cause_in_json(**{"duty of care": "x"}), "warning"),
        (cause_in_json(context={"remark": None}, remark="x"), "note"),
    ],
    ids=range(3),
)
def test_no_json_key_is_dropped_in_silence(text, severity):
    assert ("unmapped-key", severity) in graded(findings(TWO_WELLS, text))


@pytest.mark.parametrize(
    ("text", "iri"),
    [
        (cause_in_owl("/frost"), "https://example.org/site/frost"),
        (cause_in_owl("/site/frost"), "https://example.org/site/frost"),
        (cause_in_owl("/frost", 'ontologyIRI="urn:site"'), "urn:site/frost"),
        (cause_in_owl(":frost", 'ontologyIRI="urn:site"'), "urn:site:frost"),
        (
            cause_in_owl(
                "/other/frost", prefix='<Prefix name="" IRI="https://example.org/other/"/>'
            ),
            "https://example.org/other/frost",
        ),
    ],
    ids=range(5),
)
def test_a_name_after_the_base_in_owl_xml(text, iri):
    model = load(TWO_WELLS, text)
    assert model.analyse("pour").tree.events["frost"].iri == iri and codes(model.findings) == []


def cause_with(context, **more):
    context = {"@version": 1.1, "@base": WELLS, "c": CIGR, **context}
    return json.dumps({"@context": context, "@id": "#frost", "@type": "Cause"} | more)


CAUSE = {"Cause": "c:CommonCause"}
HITS = {"@id": "c:affects", "@type": "@id"}


@pytest.mark.parametrize(
    "text",
    [
        cause_with({"Cause": {"@id": "c:CommonCause", "@context": {"hits": HITS}}}, hits="#tap"),
        cause_with(CAUSE | {"hits": HITS, "more": "@nest"}, more={"hits": "#tap"}),
        cause_with(CAUSE | {"hits": HITS | {"@container": "@index"}}, hits={"first": "#tap"}),
        cause_with(CAUSE | {"hits": HITS | {"@container": "@id"}}, hits={"#tap": {}}),
        cause_with(CAUSE | {"hits": HITS | {"@protected": True}}, hits={"@set": ["#tap"]}),
        cause_with(
            CAUSE | {"hitBy": {"@reverse": "c:affects", "@type": "@id"}},
            **{"@included": [{"@id": "#tap", "hitBy": "#frost"}]},
        ),
    ],
    ids=["scoped context", "nest", "index map", "id map", "set", "reverse"],
)
def test_json_ld_1_1(text):
    model = load(TWO_WELLS, text)
    assert cut_sets(model) == WITH_FROST and not model.findings
