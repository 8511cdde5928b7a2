"""A store holds off a shortage for as long as it lasts. Here a depletion delay is a second, so
it changes a time by far less than a minute."""

import pytest

from tests.support import load, table

HEADER = "source,target,resource,source_capacity,demand"


def minutes_until(error, rows, stores, *faults):
    model = load(table(*rows, header=HEADER), table(*stores, header="name,lasts"))
    return round(model.simulate(list(faults), delta="1s").errors[error] / 60)


def test_a_store_rides_through_a_shortage_of_its_own_supply():
    """One 60 kW generator is too little for the UPS, which then lasts its ten minutes."""
    rows = ["g1,ups,power,60 kW,100 kW", "g2,ups,power,60 kW,", "ups,rack,power,,"]
    assert minutes_until("rack", rows, ["ups,10 min"], "g1") == 10


@pytest.mark.parametrize(("fault", "minutes"), [("g1", 10), ("ups", 0)])
def test_a_load_below_a_store_is_short_once_the_store_is_empty_or_faulty(fault, minutes):
    rows = ["g1,ups,power,60 kW,", "g2,ups,power,60 kW,", "ups,rack,power,,100 kW"]
    assert minutes_until("rack", rows, ["ups,10 min"], fault) == minutes


def test_a_store_does_not_cover_a_shortage_that_arises_below_it():
    """The rack needs both the UPS's 60 kW and the generator's."""
    rows = ["grid,ups,power,,", "ups,rack,power,60 kW,100 kW", "gen,rack,power,60 kW,"]
    assert minutes_until("rack", rows, ["ups,10 min"], "grid") == 10
    assert minutes_until("rack", rows, ["ups,10 min"], "gen") == 0
