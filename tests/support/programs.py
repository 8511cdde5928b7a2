"""Random ASP programs, all valid, over the given d/1 and e/1, and the answers of plain clingo."""

from typing import NamedTuple

import clingo

from tests.support import as_sets

NAMES = ["p", "_q", "r'", "works", "broken"]
"""The last two are also names in our own rules."""
GAPS = [" ", "\n", " % p(9). :- d(1).\n", " %* a. %* b :- c. *% *% "]


class RandomProgram(NamedTuple):
    statements: list[str]
    shows: list[str]
    text: str


def answer_sets(control):
    """Return the shown atoms of every answer set, in a fixed order."""
    with control.solve(yield_=True) as models:
        return sorted(sorted(set(map(str, model.symbols(shown=True)))) for model in models)


def solved_sets(program, *arguments):
    """Return the sets of events that an exported program shows."""
    remarks = []
    control = clingo.Control(["0", *arguments], logger=lambda _, message: remarks.append(message))
    control.add(program)
    control.ground([("base", [])])
    assert not remarks
    with control.solve(yield_=True) as models:
        return as_sets(
            [[atom.arguments[0].string for atom in model.symbols(shown=True)] for model in models]
        )


def random_program(rng, stratified=False):
    """Return a program that defines every name. A stratified one has only normal rules."""
    statements = []
    for level, name in enumerate(NAMES):
        for _ in range(rng.randint(1, 2)):
            lower = ["d", "e", *(NAMES[:level] if stratified or rng.random() < 0.8 else NAMES)]
            body = ["d(X)", *(_literal(rng, lower) for _ in range(rng.randint(0, 2)))]
            body += [f"{rng.choice([name, *lower])}(X)"] * (rng.random() < 0.3)
            statements.append(f"{name}(X) :- {'; '.join(body)}.")
        if rng.random() < 0.2:
            statements.append(f'{name}("a. b :- c(1). %") :- not {rng.choice(lower)}(2).')
    if not stratified:
        statements += rng.sample(_other_statements(rng), rng.randint(1, 2))
    rng.shuffle(statements)
    shows = [f"#show {name}/1." for name in rng.sample(NAMES, rng.randint(1, 3))]
    if rng.random() < 0.3:
        shows.append(f"#show t(X) : d(X); {_literal(rng, NAMES)}.")
    text = "".join(statement + rng.choice(GAPS) for statement in statements + shows)
    return RandomProgram(statements, shows, text)


def _literal(rng, names):
    a, b = rng.choice(names), rng.choice(names)
    return rng.choice(
        [
            f"{a}(X)",
            f"{a}(X + 1)",
            f"not {a}(X)",
            f"not {a}(_)",
            f"not not {a}(X)",
            f"not {a}(6 / (X - 1))",
            f"not {a}(2..X)",
            f'not {a}(":- .")',
            "f(X) != f(2)",
            "not f(X) = f(1)",
            "1 < X <= 3",
            f"{a}(Y) : {b}(Y)",
            f"not {a}(Y) : {b}(Y), Y < X",
            f"#count {{ Y : {a}(Y), not {b}(Y) }} < X",
            f"X <= #sum {{ Y : {a}(Y); 1, one : {b}(X) }}",
            f"not 2 {{ {a}(Y) : {b}(Y) }}",
        ]
    )


def _other_statements(rng):
    a, b = rng.sample(NAMES, 2)
    return [
        f"{{ {a}(X) : d(X) }} 1.",
        f"1 #count {{ X : {a}(X) : e(X) }}.",
        f"{a}(X); {b}(X) :- e(X).",
        f"{a}(X) : d(X) :- {b}(1).",
        f"{a}(1; 3).",
        f"{a}(4) :- {b}(1; 2).",
        f"-{a}(X) :- d(X), not {a}(X). {b}(X) :- -{a}(X), e(X).",
        f"not {a}(3) :- {b}(1).",
        f":- {a}(X), not {b}(X), X > 2.",
        f"{a}(5) :- not {b}(5). {b}(5) :- not {a}(5).",
        f"odd :- {a}(1), not odd.",
        f"#const n = 2. {a}(n).",
        f"#external {a}(7). [{rng.choice(['true', 'false', 'free'])}]",
        f"#defined absent/1. {a}(X) :- e(X), not absent(X).",
        f"#program base. {a}(8).",
    ]
