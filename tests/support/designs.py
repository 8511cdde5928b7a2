"""Random models that are split into a base and options."""

import random
from dataclasses import dataclass
from itertools import combinations

import reasoner
from tests.support import PREFIXES, files, load
from tests.support.systems import (
    as_parts_tables,
    as_table,
    causes_of,
    random_system,
    rated_network,
    tangled_system,
)


@dataclass
class Site:
    header: str
    base: list
    rows: dict
    """Those of each option."""
    costs: dict
    others: list
    """Files that every design has."""
    top: str
    options: dict

    def designs(self):
        names = sorted(self.rows)
        return [one for size in range(len(names) + 1) for one in combinations(names, size)]

    def model(self, design=()):
        rows = [*self.base, *(row for name in design for row in self.rows[name])]
        return load("\n".join([self.header, *rows]), *self.others)

    def analysis(self, design, **options):
        return self.model(design).analyse(self.top, **self.options | options)

    def cost(self, design):
        return sum(self.costs[name] for name in design)

    def improve(self, **options):
        lines = [
            f"{name},{self.costs[name]},{row}" for name in self.rows for row in self.rows[name]
        ]
        with files("\n".join([f"option,cost,{self.header}", *lines])) as (path,):
            return self.model().improve(self.top, options=path, **self.options | options)


def random_site(seed):
    rng = random.Random(seed)
    while True:
        try:
            site = _site(rng)
            for design in site.designs() if site else ():
                site.analysis(design, max_order=0)
        except reasoner.ReasonerError:
            continue  # Its base lacks something that a cause or the top event names.
        if site:
            return site


def _site(rng):
    system = rng.choice([random_system, random_system, tangled_system, rated_network])(rng)
    header, *rows = dict.fromkeys(as_table(system).splitlines())
    rng.shuffle(rows)
    kept = rng.randint(1, max(1, len(rows) * 2 // 3))
    options = {}
    for row in rows[kept:]:
        options.setdefault(rng.choice("pqrs"), []).append(row)
    if not options:
        return None
    target = rng.choice(rows[:kept]).split(",")[2:4]
    top = ".".join(filter(None, target))
    others = as_parts_tables(system) + [PREFIXES + "\n".join(causes_of(system))] * bool(
        system.causes
    )
    asked = {
        "by": rng.choice(["capability", "object"]),
        "loops": rng.choice(["mixed", "mixed", "sustained", "grounded"]),
        "channel_supply": rng.choice(["any", "any", "any", "all"]),
        "unsupplied": rng.choice(["fail", "external"]),
        "perfect_channels": rng.random() < 0.6,
        "perfect": [top.split(".")[0]] if "." not in top else [],
        "mission_time": rng.choice([None, 5]),
    }
    costs = {name: rng.choice([0, 1, 2, 3, 5, 8.5]) for name in options}
    return Site(header, rows[:kept], options, costs, others, top, asked)
