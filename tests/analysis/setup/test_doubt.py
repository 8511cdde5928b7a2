"""A requirement is met only if it is also met under each reading that a warning names."""

import pytest

import reasoner
from tests.support import cli, cli_json, codes, files, load, table

PUMPS = ["grid,board,power", "board,pump A,power", "pump A,boiler,water", "pump B,boiler,water"]
CLEAN, SLIP = table(*PUMPS, "board,pump B,power"), table(*PUMPS, "board,pmup B,power")
PLAIN = {"by": "object", "perfect_links": True, "perfect": "boiler"}
DUPLEX = table("adc1,display,speed", "adc2,display,speed")


def met(*contents, top="boiler", **options):
    result = load(*contents).analyse(top, **PLAIN | {"perfect": top} | options)
    return [one.met for one in result.requirements]


def modes(*rows):
    return table(*rows, header="name,mode,probability")


@pytest.mark.parametrize(
    "row", ["board,pmup B,power", "baord,pump B,power", "pump B,board,power", "Board,pump B,power"]
)
def test_a_slip_that_hides_a_single_point_meets_no_requirement(row):
    result = load(table(*PUMPS, row)).analyse("boiler", **PLAIN, require_order=2)
    (requirement,) = result.requirements
    assert requirement.met is None and requirement.offending == (("board",), ("grid",))


def test_what_is_met_both_ways_is_met():
    """With the slip it is 3e-6, and without it 2e-3."""
    assert met(SLIP, default_probability=1e-3, require_probability=1e-2) == [True]
    assert met(SLIP, default_probability=1e-3, require_probability=1e-3) == [None]
    assert met(SLIP, default_probability=1e-3, require_probability=1e-6) == [False]
    assert met(SLIP, top="pump A", require_order=1) == [True]


def test_two_slips_may_hide_one_cut_set_between_them():
    rows = ["board,pump A,e", "baord,pump B,e", "boarrd,pump C,e", "grid,board,e"]
    model = table(*rows, *(f"pump {one},boiler,water" for one in "ABC"))
    assert met(model, require_order=2) == [None]


def test_a_slip_in_a_graph_cannot_be_judged_unless_it_is_elsewhere():
    graph = reasoner.render(load(SLIP), "turtle")
    assert met(graph, require_order=2) == [None]
    assert met(graph, top="pump A", require_order=1) == [True]


@pytest.mark.parametrize("accept", ["similar-names", "similar-names:pmup B"])
def test_an_accepted_warning_is_a_note_and_is_listed(accept):
    result = load(SLIP).analyse("boiler", **PLAIN, require_order=2, accept=accept)
    assert result.requirements[0].met
    assert [(one.code, one.severity) for one in result.findings] == [("similar-names", "note")]
    assert any("accepted" in one and "pmup B" in one for one in result.assumptions)


def test_accepting_something_else_changes_nothing():
    result = load(SLIP).analyse("boiler", **PLAIN, require_order=2, accept="similar-names:board")
    assert result.requirements[0].met is None
    assert codes(result.findings) == ["similar-names", "unused-option"]


def test_the_command_exits_with_3_and_a_study_can_accept(write):
    words = [write(SLIP, "plant.csv"), "--tle", "boiler", "--by", "object", "--perfect-links"]
    words += ["--perfect", "boiler", "--require-order", "2"]
    done = cli(*words, "--format", "json")
    assert done.returncode == 3 and "if pmup B is pump B" in done.stderr
    study = write('accept = ["similar-names:pmup B"]', "study.toml")
    assert cli_json(study, *words)["requirements"][0]["met"]
    assert cli("check", words[0], "--strict").returncode == 1
    assert cli("check", words[0], study, "--strict").returncode == 0


def test_a_default_does_not_stand_in_for_a_misspelt_row():
    data = table("pmup A,0.1", "pump B,0.1", header="name,probability")
    assert met(CLEAN, data, default_probability=1e-5, require_probability=1e-3) == [None]
    assert met(CLEAN, data, default_probability=1e-5, require_probability=0.02) == [True]


def test_the_same_holds_for_a_finished_tree():
    tree = reasoner.render(load(CLEAN).analyse("boiler", **PLAIN), "mef")
    data = table("baord,0.1", header="name,probability")
    with files(tree, data) as (path, data_path):
        model = reasoner.load(path, data=data_path)
    asked = [model.analyse(default_probability=0, require_probability=p) for p in (0.05, 0.2)]
    assert [one.requirements[0].met for one in asked] == [None, True]


def test_data_for_parts_of_another_plant_casts_no_doubt():
    data = table("pump A,0.1", "pump B,0.1", "pump C,0.9", header="name,probability")
    assert met(CLEAN, data, default_probability=0, require_probability=0.02) == [True]


@pytest.mark.parametrize(
    "name", ["erroneous output", "SpuriousTrip", "wrong_value", "short circuit"]
)
def test_a_mode_that_is_no_plain_loss_is_judged_as_a_single_point(name):
    parts = modes("adc*,no output,1e-4", f"adc*,{name},1e-5")
    result = load(DUPLEX, parts).analyse("display", **PLAIN | {"perfect": "display"})
    assert codes(result.findings) == ["mode-effect"]
    assert met(DUPLEX, parts, top="display", require_probability=1e-5) == [None]
    assert met(DUPLEX, parts, top="display", require_probability=3e-5) == [True]


def test_a_vote_outvotes_one_bad_input():
    rows = [f"adc{n},display,speed,2oo3" for n in range(3)]
    model = table(*rows, header="source,target,resource,demand")
    assert met(model, modes("adc*,erroneous,1e-3"), top="display", require_order=2) == [True]


def test_a_spurious_act_that_stops_a_named_capability_is_its_loss():
    header = "source,source_capability,target,resource"
    links = table("valve,pass,plant,oil", "valve,close,guard,isolation", header=header)
    parts = table("valve,spurious closure,pass", header="name,mode,stops")
    assert not load(links, parts).analyse("plant").findings


def test_streams_that_are_kept_apart_have_more_cut_sets():
    rows = [f"{side} pump,selector,oil" for side in ("green", "blue")]
    rows += [f"selector,{side} valve,oil" for side in ("green", "blue")]
    rows += [f"{side} valve,brake,oil" for side in ("green", "blue")]
    options = {"top": "brake", "perfect": ["brake", "selector"], "default_probability": 0.01}
    # Joined, there are two pairs of faults. Apart, there are four.
    assert met(table(*rows), **options, require_probability=3e-4) == [None]
    assert met(table(*rows), **options, require_probability=4e-4) == [True]


def test_a_loop_that_may_not_feed_itself_meets_no_requirement_until_it_is_marked():
    rows = ["grid,bus,ac,", "bus,rectifier,ac,", "rectifier,inverter,dc,"]
    for mark, verdict in (("", None), ("sustained", True), ("grounded", False)):
        model = table(*rows, f"inverter,bus,ac,{mark}", header="source,target,resource,loop")
        assert met(model, top="bus", require_order=2) == [verdict]


def gate(old, new, **options):
    result = reasoner.diff(
        load(old), load(new), "boiler", require_no_worse=True, **PLAIN, **options
    )
    return result.requirements[0].met


def test_diff_judges_a_change_as_it_was_meant():
    assert gate(CLEAN, CLEAN + "plc,bolier,command\n") is None
    assert gate(CLEAN, CLEAN + "plc,bolier,command\n", accept="similar-names")
    assert gate(SLIP, SLIP + "diesel,board,power\n")
    assert gate(CLEAN, CLEAN + "diesel,baord,power\n")


def test_diff_passes_no_change_to_a_design_that_fails_with_no_fault():
    broken = CLEAN + ",boiler,fuel\n"
    assert gate(broken, broken + "plc,boiler,command\n") is None


def test_improve_does_not_vouch_for_a_design_that_rests_on_a_slip(write):
    offers = write(table("x,1,pump C,boiler,water", header="option,cost,source,target,resource"))
    result = load(SLIP).improve("boiler", options=offers, require_order=2, **PLAIN)
    assert "pmup B" in result.scope.stopped


def test_every_result_names_what_it_takes_to_be_redundant(write):
    rows = ["plc,SDV1,trip", "plc,SDV2,trip", "SDV1,vessel,isolation", "SDV2,vessel,isolation"]
    result = cli_json(write(table(*rows)), "--tle", "vessel", "--max-order", "1")
    assert result["redundant"] == [
        {
            "consumer": "vessel",
            "resource": "isolation",
            "suppliers": ["SDV1", "SDV2"],
            "demand": None,
        }
    ]
    assert any("SDV1, SDV2 (isolation for vessel)" in one for one in result["assumptions"])
    both = table(
        *rows[:2], *(f"{row},2oo2" for row in rows[2:]), header="source,target,resource,demand"
    )
    assert cli_json(write(both), "--tle", "vessel")["redundant"] == []


@pytest.mark.parametrize("second", ["VX,0.1", ","])
def test_a_common_cause_group_that_lost_a_member_meets_no_requirement(second):
    rows = ["adc1,0.01,XV,0.1", f"adc2,0.01,{second}"]
    parts = table(*rows, header="name,probability,ccf_group,beta")
    assert met(DUPLEX, parts, top="display", require_probability=5e-4) == [None]


@pytest.mark.parametrize("demand", ["", "0.9"])
def test_a_demand_that_was_lost_or_has_no_unit_meets_no_requirement(demand):
    rows = ["g1,bus,e,500 kW,", "g2,bus,e,500 kW,", f"bus,load,e,,{demand}"]
    model = table(*rows, header="source,target,resource,source_capacity,demand")
    assert met(model, top="load", perfect=["load", "bus"], require_order=2) == [None]
