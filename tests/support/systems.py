"""Random systems, and their files. They mix buses, loops, marks, votes, traced demands, carriers,
stores, modes, and components that are also channels."""

import random
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from hypothesis import strategies as st

from tests.support import PREFIXES, load, table
from tests.support.oracle import Link, Oracle, System, bearer


def random_system(rng, plain=False):
    """A `plain` system is the paper's: every need is supplied, and there are no amounts or extra
    events."""
    capabilities = [
        c
        for name in "abcde"[: rng.randint(2, 5)]
        for c in rng.choice([[name]] * 4 + [[f"{name}.x", f"{name}.y"]])
    ]
    links, order = [], rng.choice([0.3, 0.7])
    for index in range(rng.randint(1, 10)):
        source, target = rng.sample(capabilities, 2)
        if rng.random() < order and source > target:
            source, target = target, source
        channel = rng.choice([f"w{index}"] * 5 + ["bus", "bus", "b"])
        resource = rng.choice("rrrs")
        if not plain and rng.random() < 0.04:
            source = channel = None
            resource = "t"
        links.append(Link(source, target, resource, channel))
    system = System(links)
    if not plain:
        _add_amounts(system, rng)
        objects = sorted({bearer(capability) for capability in system.capabilities})
        if rng.random() < 0.3:
            system.causes["fire"] = rng.sample(objects, min(2, len(objects)))
        if rng.random() < 0.3:
            system.faults["wear"] = rng.choice(system.own)
        if rng.random() < 0.5:
            _add_parts(system, rng)
    return system


def _add_amounts(system, rng):
    sizes = [1, 2, 3, 4, Fraction(1, 2), Fraction(5, 2)]
    for capability in system.own if rng.random() < 0.4 else ():
        for resource in sorted(system.products[capability]):
            if rng.random() < 0.6:
                system.capacities[capability, resource] = rng.choice(sizes)
    for capability in system.own:
        for resource, suppliers in system.suppliers[capability].items():
            if suppliers and rng.random() < (0.6 if len(suppliers) > 1 else 0.15):
                for supplier in sorted(suppliers) if rng.random() < 0.6 else ():
                    system.capacities[supplier, resource] = rng.choice(sizes)
                total = sum(system.capacities.get((one, resource), 1) for one in suppliers)
                system.demands[capability, resource] = Fraction(
                    rng.randint(1, int(2 * total) + 1), 2
                )


def _add_parts(system, rng):
    components = sorted(set(map(bearer, system.own)))
    for channel in sorted({link.channel for link in system.links if link.source}):
        if rng.random() < 0.25:
            system.marks[channel] = rng.choice(["sustained", "grounded"])
        if rng.random() < 0.1:
            system.via[channel] = rng.choice(components)
    for capability in system.own:
        if system.products[capability] and rng.random() < 0.1:
            system.stores[capability] = rng.choice([1, 10, 10])
    part = rng.choice(components)
    if rng.random() < 0.4 and part not in map(bearer, system.faults.values()):
        own = [capability for capability in system.own if bearer(capability) == part]
        system.modes[f"{part}.jams"] = {rng.choice(own)}
        system.modes[f"{part}.burns"] = {c for c in system.capabilities if bearer(c) == part}


def _number(amount):
    return "" if amount is None else f"{float(amount):g}"


def as_table(system):
    rows = []
    for source, target, resource, channel in system.links:
        ends = [part for end in (source or "", target) for part in end.partition(".")[::2]]
        amounts = (
            system.demands.get((target, resource)),
            system.capacities.get((f"{channel}.{resource}.out", resource)),
            system.capacities.get((source, resource)),
        )
        more = (system.via.get(channel, ""), system.marks.get(channel, ""))
        rows.append(",".join([*ends, resource, channel or "", *map(_number, amounts), *more]))
    ends = "source,source_capability,target,target_capability"
    return table(*rows, header=f"{ends},resource,channel,demand,capacity,source_capacity,via,loop")


def as_parts_tables(system):
    rows = [f"{store},,,{hours}" for store, hours in system.stores.items()]
    for id, stops in system.modes.items():
        part, mode = id.split(".")
        rows.append(f"{part},{mode},{min(stops) if mode == 'jams' else ''},")
    return [table(*rows, header="name,mode,stops,lasts")] if rows else []


def causes_of(system):
    return [
        f":{cause} a cigr:CommonCause ; cigr:affects :{name} ."
        for cause, names in system.causes.items()
        for name in names
    ]


def as_graph(system, pure=True):
    """The full form. A capability that is named after its component gets that id through
    cigr:id."""

    def node(capability):
        return ":cap-" + capability.replace(".", "-")

    lines = causes_of(system)
    for capability in system.capabilities:
        lines.append(
            f":{bearer(capability)} cig:has {node(capability)} . "
            f'{node(capability)} a cig:Capability ; cigr:id "{capability}" .'
        )
    for source, target, resource, channel in system.links:
        lines.append(
            f":{resource} a cig:ResourceType . :{bearer(target)} a cig:Component . "
            f"{node(target)} cig:consumes :{resource} ."
        )
        if source:
            inlet, outlet = node(f"{channel}.{resource}.in"), node(f"{channel}.{resource}.out")
            lines.append(
                f":{bearer(source)} a cig:Component . :{channel} a cig:Channel ; cig:accommodates "
                f":{resource} ."
            )
            lines += [
                f"{end} cig:produces :{resource} ."
                for end in (node(source), outlet, *[inlet] * (not pure))
            ]
            lines += [
                f"{end} cig:consumes :{resource} ." for end in (inlet, *[outlet] * (not pure))
            ]
            for kind, capability, transport in (
                ("Output", source, inlet),
                ("Input", target, outlet),
            ):
                lines.append(
                    f"[] a cig:{kind}Interface ; cig:component :{bearer(capability)} ; "
                    f"cig:channel :{channel} ; "
                    f"cig:component_capabilities {node(capability)} ; cig:channel_capabilities "
                    f"{transport} ."
                )
    for term, amounts in (("demand", system.demands), ("delivers", system.capacities)):
        for (capability, resource), amount in amounts.items():
            value = f"{term} [ cigr:resource :{resource} ; cigr:quantity {_number(amount)} ]"
            value = f"capacity {_number(amount)}" if capability.endswith(".out") else value
            lines.append(f"{node(capability)} cigr:{value} .")
    lines += [f':{channel} cigr:loops "{mark}" .' for channel, mark in system.marks.items()]
    lines += [f":{channel} cigr:via :{carrier} ." for channel, carrier in system.via.items()]
    lines += [f"{node(store)} cigr:lasts {hours} ." for store, hours in system.stores.items()]
    for id, stops in system.modes.items():
        part, mode = id.split(".")
        listing = f"; cigr:stops {node(min(stops))}" if mode == "jams" else ""
        lines.append(f':{part} cigr:mode [ rdfs:label "{mode}" {listing} ] .')
    lines += [
        f":{f} a cig:Fault ; gufo:inheresIn :{bearer(c)} ; cig:prevents {node(c)} ."
        for f, c in system.faults.items()
    ]
    return PREFIXES + "\n".join(lines)


@dataclass
class Case:
    system: System
    texts: list[str]
    options: dict
    top: str
    chances: dict

    @cached_property
    def oracle(self):
        return Oracle(self.system, **self.options)

    def model(self, with_data=False):
        data = table(
            *(f"{event},{chance}" for event, chance in self.chances.items()),
            header="name,probability",
        )
        return load(*self.texts, *[data] * (with_data and bool(self.chances)))


def random_case(seed, events=8):
    """All but a few events are made perfect, which keeps brute force quick."""
    rng = random.Random(seed)
    system = random_system(rng)
    if system.faults or rng.random() < 0.4:
        texts = [as_graph(system, pure=rng.random() < 0.5)]
    else:
        texts = [as_table(system), *as_parts_tables(system)]
        texts += [PREFIXES + "\n".join(causes_of(system))] if system.causes else []
    options = {
        "by": rng.choice(["capability", "object"]),
        "loops": rng.choice(["mixed", "mixed", "sustained", "grounded"]),
        "channel_supply": rng.choice(["any", "any", "all"]),
        "unsupplied": rng.choice(["fail", "external"]),
    }
    if system.stores and rng.random() < 0.8:
        options["mission_time"] = 5
    if system.demands and options["loops"] == "grounded" and "sustained" in system.marks.values():
        options["loops"] = "mixed"  # There the fixed point leaves open what a flow may rest on.
    oracle = Oracle(system, **options)
    top = max(rng.choices(system.own, k=3), key=lambda capability: len(oracle.upstream(capability)))
    names = rng.sample(oracle.events, len(oracle.events))
    # In an option, the name of a component that is also a channel would mean both.
    dual = {link.channel for link in system.links}
    is_failed = names and names[-1] not in dual and rng.random() < 0.15
    options["failed"] = [names.pop()] if is_failed else []
    names.sort(
        key=lambda event: (
            oracle.stops[event].isdisjoint(oracle.upstream(top))
            or (top in oracle.stops[event] and seed % 2)
        )
    )
    names.sort(key=lambda event: event not in dual or options["by"] == "object")
    options["perfect"] = names[events:]
    chances = {
        event: rng.choice([0.0, 1.0, 1e-9, *[round(rng.random(), 3)] * 12])
        for event in names[:events]
    }
    return Case(system, texts, options, top, chances)


seeds = st.integers(0, 2**32)
cases = seeds.map(random_case)


def tangled_system(rng):
    """Several networks on the same components, with two-way links, feeds and marks."""
    names, links = "abcdef"[: rng.randint(3, 6)], []
    for resource in "rst"[: rng.randint(1, 3)]:
        members = rng.sample(names, rng.randint(2, len(names)))
        for _ in range(rng.randint(1, 4)):
            (one, other), channel = rng.sample(members, 2), f"w{len(links)}"
            links.append(Link(one, other, resource, channel))
            if rng.random() < 0.6:
                back = rng.choice([channel, f"w{len(links)}"])
                links.append(Link(other, one, resource, back))
        if rng.random() < 0.8:
            source = rng.choice([*names, *[f"feed{resource}"] * 4])
            links.append(Link(source, rng.choice(members), resource, f"w{len(links)}"))
    system = System(links)
    for link in links if rng.random() < 0.5 else ():
        if rng.random() < 0.15:
            system.marks[link.channel] = rng.choice(["sustained", "grounded"])
    return system


def rated_network(rng):
    """Rated sources, a mesh of one resource, and a load that draws on it in several places."""
    buses = [f"n{index}" for index in range(rng.randint(1, 4))]
    pairs = [(f"g{index}", rng.choice(buses)) for index in range(rng.randint(1, 4))]
    pairs += [(bus, "load") for bus in rng.sample(buses, rng.randint(1, len(buses)))]
    links = [Link(*pair, "r", f"w{index}") for index, pair in enumerate(pairs)]
    for index in range(rng.randint(0, 5) if len(buses) > 1 else 0):
        one, other = rng.sample(buses, 2)
        links.append(Link(one, other, "r", f"line{index}"))
        links += [Link(other, one, "r", f"line{index}")] * rng.randint(0, 1)
    system = System(links, {("load", "r"): rng.randint(1, 6)})
    ends = [c for c in system.capabilities if c != "load" and not c.endswith(".in")]
    for capability in rng.sample(ends, min(len(ends), 8)):
        if capability.endswith(".out") or system.products[capability]:
            system.capacities[capability, "r"] = rng.choice([1, 2, 3, 4, 6, Fraction(3, 2)])
    return system


def rated_rings(rng):
    """Rated sources on strings of two-way cables, which are closed into rings at a station."""
    links, capacities = [Link("station", "load", "r", "export")], {}
    for ring in "ab"[: rng.randint(1, 2)]:
        joints = [f"{ring}{index}" for index in range(rng.randint(2, 3))]
        for one, other in zip(["station", *joints], [*joints, "station"], strict=True):
            cable = f"{one}to{other}"
            links += [Link(one, other, "r", cable), Link(other, one, "r", cable)]
            capacities[f"{cable}.r.out", "r"] = rng.choice([2, 3, 6])
        for joint in rng.sample(joints, 2):
            links.append(Link(f"g{joint}", joint, "r", f"w{joint}"))
            capacities[f"g{joint}", "r"] = rng.choice([1, 2, 3])
    return System(links, {("load", "r"): rng.randint(2, 4)}, capacities)
