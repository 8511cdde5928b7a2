import gzip
import random
import re
from contextlib import suppress

import pytest
from hypothesis import given

import reasoner
from reasoner.common.errors import InputError, ReasonerError, UsageError
from reasoner.common.options.groups import Reading
from reasoner.readers.inputs import Inputs
from tests.support import files, public_data
from tests.support.systems import seeds

SPACES = (
    'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" '
    'xmlns:c="http://www.polarsys.org/capella/core/modeller/1.4.0"'
)


def element(kind, id="", *children, tag="owned", **attributes):
    attributes = ({"id": id, "name": id} if id else {}) | attributes
    words = " ".join(f'{key}="{value}"' for key, value in attributes.items())
    return f'<{tag} xsi:type="c:{kind}" {words}>\n{"".join(children)}</{tag}>\n'


def document(kind, *children, id="root"):
    return f'<c:{kind} {SPACES} id="{id}" name="{id}">\n{"".join(children)}</c:{kind}>\n'


def function(id):
    ports = element("FunctionInputPort", f"{id}-in"), element("FunctionOutputPort", f"{id}-out")
    return element("PhysicalFunction", id, *ports)


def exchange(id, source, target):
    return element("FunctionalExchange", id, source=f"#{source}-out", target=f"#{target}-in")


def component(id, *functions):
    allocations = (
        element("ComponentFunctionalAllocation", sourceElement=f"#{id}", targetElement=f"#{one}")
        for one in functions
    )
    part = element("Part", f"{id}-part", abstractType=f"#{id}")
    return element("PhysicalComponent", id, *allocations) + part


def deployed(guest, host):
    return element("PartDeploymentLink", deployedElement=f"#{guest}-part", location=f"#{host}-part")


def chain(id, *involved):
    tag = "ownedFunctionalChainInvolvements"
    return element(
        "FunctionalChain", id, *(element("X", tag=tag, involved=f"#{x}") for x in involved)
    )


def project(*children):
    return document("Project", element("PhysicalArchitecture", "PA", *children))


FUNCTIONS = "".join(
    [
        *map(function, ("sense", "power", "show")),
        exchange("reading", "sense", "show"),
        exchange("current", "power", "show"),
    ]
)
EQUIPMENT = component("Sensor", "sense") + component("Cell", "power") + component("App", "show")
HOSTS = component("OS") + component("Card") + deployed("App", "OS") + deployed("OS", "Card")
CHAINS = chain("inner", "reading") + chain("outer", "inner", "outer")
MODEL = project(FUNCTIONS, EQUIPMENT, HOSTS, CHAINS)
ALL = {"Sensor", "Cell", "App", "OS", "Card"}


def single_points(*paths, top="show", **options):
    model = reasoner.load(*paths, **options)
    return {one for (one,) in model.analyse(top, by="object", perfect_channels=True).cut_sets}


def read(*paths, **options):
    return Inputs(paths, Reading(**options))


def said(path, severity, **options):
    found = read(path, **options).findings
    assert {one.code for one in found} <= {"left-out", "import-guessed"}
    return "\n".join(one.message for one in found if one.severity == severity)


def test_a_function_needs_its_inputs_its_bearer_and_every_host_below(write):
    assert single_points(write(MODEL)) == ALL


def test_a_chain_keeps_its_own_exchanges_and_those_of_the_chains_in_it(write):
    assert single_points(write(MODEL), scope="outer") == ALL - {"Cell"}


def test_every_bearer_is_needed_and_an_unallocated_function_bears_itself(write):
    path = write(project(FUNCTIONS, component("A", "sense", "show"), component("B", "sense")))
    assert single_points(path) == {"A", "B", "power"}
    assert "each bears itself: power" in said(path, "warning")


def test_components_of_one_name_stay_apart(write):
    path = write(MODEL.replace('name="Cell"', 'name="Sensor "'))
    assert single_points(path) == ALL - {"Cell"} | {"Sensor (2)"}


def test_the_refusal_lists_the_scopes(write):
    with pytest.raises(UsageError, match=r"Did you mean outer.*'PA'.*'inner', 'outer'"):
        read(write(MODEL), scope="outr")


def test_what_is_left_out_is_reported_with_its_line(write):
    extra = element("PhysicalLink", "wire") + exchange("echo", "show", "show")
    text = project(FUNCTIONS, EQUIPMENT, extra, exchange("stray", "nobody", "show"))
    path, line = write(text), text[: text.index("PhysicalLink")].count("\n") + 1
    warnings = said(path, "warning")
    assert f"line {line}: physical links are no events here: wire" in warnings
    assert "the source of stray" in warnings and "sense-in of sense" in warnings
    assert "echo" in said(path, "note")


def test_fragments_are_included_and_a_missing_one_is_a_warning(write):
    link = "c:FunctionOutputPort parts/my%20functions.melodyfragment#sense-out"
    include = element("PhysicalFunctionPkg", href="parts/my%20functions.melodyfragment#f")
    text = project(include, function("show"), exchange("reading", "sense", "show"))
    path = write(text.replace("#sense-out", link), "old.melodymodeller")
    assert "fragments are missing" in said(path, "warning")
    circle = element("Project", href="../old.melodymodeller#root")
    inside = document("PhysicalFunctionPkg", function("sense"), circle, id="f")
    fragment = write(inside, "parts/my functions.melodyfragment")
    assert single_points(path) == single_points(fragment, path) == {"sense", "show"}
    assert [one.name for one in read(path).origins] == [str(path), str(fragment)]


@pytest.mark.parametrize("folder", ["../lib", "platform:/resource/lib"])
def test_a_library_supplies_functions_and_what_they_need(write, folder):
    inside = function("mains") + function("power") + exchange("feed", "mains", "power")
    layer = element("PhysicalArchitecture", "L", inside, component("Cell", "power"))
    write(document("Library", layer, id="lib"), "lib/lib.capella")
    text = project(function("show"), exchange("current", "power", "show"))
    path = write(text.replace("#power-out", f"c:P {folder}/lib.capella#power-out"), "a/a.capella")
    assert single_points(path) == {"show", "Cell", "mains"}


@pytest.mark.parametrize("href", ["../../far.capellafragment", "notes.txt", "a%00.capella"])
def test_only_capella_files_in_the_workspace_are_opened(write, tmp_path, href):
    (tmp_path / "space").mkdir()
    for name in ("far.capellafragment", "space/a/notes.txt"):
        write(document("PhysicalFunctionPkg", function("far"), id="f"), name)
    path = write(project(FUNCTIONS, element("Pkg", href=f"{href}#f")), "space/a/a.capella")
    assert len(read(path).origins) == 1
    assert "fragments are missing" in said(path, "warning")


def test_a_file_without_layers_is_refused(write):
    with pytest.raises(InputError, match="holds no Capella layer"):
        read(write(document("PhysicalFunctionPkg", FUNCTIONS)))


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("name", ["ModelTest7.capella", "IFE.capella.gz"])
def test_exchanges_and_bearers_are_those_of_capellambse(name, write):
    capellambse = pytest.importorskip("capellambse")
    data = public_data(f"capella/{name}").read_bytes()
    data = gzip.decompress(data) if name.endswith(".gz") else data
    version = re.search(rb"Capella_Version_([\d.]+)", data)[1].decode()
    path = write(data, "m.capella")
    write(
        '<metadata:Metadata xmlns:metadata="http://www.polarsys.org/kitalpha/ad/metadata/1.0.0">'
        f'<viewpointReferences vpId="org.polarsys.capella.core.viewpoint" version="{version}"/>'
        "</metadata:Metadata>",
        "m.afm",
    )
    entry = write(
        '<viewpoint:DAnalysis xmlns:viewpoint="http://www.eclipse.org/sirius/1.1.0">'
        "<semanticResources>m.afm</semanticResources>"
        "<semanticResources>m.capella</semanticResources></viewpoint:DAnalysis>",
        "m.aird",
    )
    oracle = capellambse.MelodyModel(entry)

    def plain(*names):
        return tuple(re.sub(r" \(\d+\)$", "", " ".join(one.split())) for one in names)

    for layer in (oracle.sa, oracle.la, oracle.pa):
        components = oracle.search("SystemComponent", "LogicalComponent", "PhysicalComponent")
        bearers = {f.uuid: one.name for one in components for f in one.allocated_functions}
        expected = []
        for one in oracle.search("FunctionalExchange", below=layer):
            ends = one.source.parent, one.target.parent
            if ends[0] != ends[1]:
                owners = (bearers.get(end.uuid, end.name) for end in ends)
                expected.append(plain(one.name, *owners, *(end.name for end in ends)))
        (topology,) = read(path, scope=layer.name).stated.topologies
        found = [
            plain(
                edge.name,
                edge.source,
                edge.target,
                edge.source_function or edge.source,
                edge.target_function or edge.target,
            )
            for edge in topology.edges
            if edge.can_fail
        ]
        assert sorted(found) == sorted(expected)


@given(seeds)
def test_a_damaged_model_is_read_or_refused(seed):
    rng = random.Random(seed)
    pieces = re.split(r'("[^"]*")', MODEL)
    for _ in range(rng.randint(1, 12)):
        choices = [*pieces[1::2], '""', '"#"', '"a b#c"', '"#PA"', '"c:Part"', '"x" href="#root"']
        pieces[rng.randrange(1, len(pieces), 2)] = rng.choice(choices)
    text = "".join(pieces)
    with files(text[: rng.choice([None] * 9 + [500])]) as paths, suppress(ReasonerError):
        read(*paths, scope=rng.choice([None, "PA", "outer"])).state_topologies()
