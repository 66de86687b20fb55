"""The judge against its plain twin. `python -m tests.judge.twins 100000 3000` compares more than the tests do."""

import math
import random
import sys
from collections import Counter

from evenrota import Problem, Rota, check
from tests.oracle import Oracle
from tests.random_rules import random_ruled_data

COSTS = ([0, 1, 1, 2, 3], [0, 0.1, 0.2, 0.3, 0.7], [0.5, 1, 1.5, 2.25], [1 / 3, 2 / 3, 1, 100 / 3], [1, 1.000001, 1e6])
SHARES = ([1], [1, 0.5], [1, 0.3, 0.6, 0.1], [1 / 3, 2 / 3, 1], [0.37, 0.74, 1.11, 7])


def awkward_data(seed):
    """Return a problem with history, odd shares, decimals and zeros, from so few values that ties are common."""
    rng = random.Random(seed)
    costs, shares, names = rng.choice(COSTS), rng.choice(SHARES), [f"p{p}" for p in range(rng.randint(2, 3))]
    chores = [
        {"id": f"c{c}", "start": (start := rng.randrange(9)), "end": start + rng.randint(1, 2)}
        | {"effort": rng.choice(costs), "need": rng.choice([1, 1, 1, 2])}
        for c in range(rng.randint(1, 6))
    ]
    people, alike = [{"id": name, "share": rng.choice(shares)} for name in names], rng.random() < 0.4
    for person in people:
        person["costs"] = {} if alike else {chore["id"]: rng.choice(costs) for chore in chores}
        apart = {"never": ["c0"], "max_chores": rng.randint(0, 2), "leave": [[rng.randrange(3), rng.randint(3, 11)]]}
        person |= {key: value for key, value in apart.items() if rng.random() < 0.08}
    history = [_past(rng, names, costs, shares) for _ in range(rng.choice([0, 1, 1, 2]))]
    return {"chores": chores, "people": people, "history": history}


def _past(rng, names, costs, shares):
    people = rng.sample([*names, "gone"], rng.randint(2, len(names) + 1))
    worst = [rng.choice(costs) for _ in people]
    loads = [[cost * rng.choice([1, 2, 4]) for cost in worst]]
    if rng.random() < 0.7:
        loads = [[load if i == j else rng.choice(costs) for j, load in enumerate(loads[0])] for i in range(len(people))]
    past = {"people": people, "shares": [rng.choice(shares) for _ in people], "loads": loads, "worst": worst}
    if rng.random() < 0.2:
        part = [[cost * rng.randint(0, 1) for _ in people] for cost in worst]
        past |= {"movable": part, "movable_worst": part}
    return past


def some_rota(oracle, rng):
    """Return a wild rota, or more often one that is grown seat by seat, so that it is near to being good."""
    if rng.random() < 0.25:
        return [{c for c in oracle.everything if rng.random() < 0.4} for _ in oracle.everyone]
    rota = [{c for c in oracle.everything if oracle.pinned(p, c)} for p in oracle.everyone]
    seats = [(p, c) for p in oracle.everyone for c in oracle.everything]
    for p, c in rng.sample(seats, len(seats) - rng.choice([0, 0, len(seats) // 3])):
        if sum(c in mine for mine in rota) < oracle.room[c] and oracle.may_hold(p, rota[p] | {c}):
            rota[p].add(c)
    return rota


def compare(data, seed, rotas=1):
    """Assert that the two agree on some rotas, and return the keys that were true of each."""
    oracle, problem, rng, true = Oracle(data), Problem.from_dict(data), random.Random(seed), []
    for rota in (some_rota(oracle, rng) for _ in range(rotas)):
        verdict, expected = check(problem, Rota(oracle.pairs(rota))), oracle.verdict(rota)
        differing = {key: (getattr(verdict, key), due) for key, due in expected.items() if getattr(verdict, key) != due}
        assert not differing, (seed, rota, differing)
        assert math.isclose(verdict.dislike, oracle.dislike(rota), rel_tol=1e-9), (seed, rota)
        assert all(envy.amount > 0 for envy in verdict.envy.values()), (seed, rota)
        true += [key for key, answer in expected.items() if answer is True]
    return true


def ruled_data(seed):
    """Return a problem with rules: crowded into a few days, or spread over a week or a month."""
    chores, days = [(6, 3), (7, 6), (10, 10), (8, 4), (12, 16), (9, 45)][seed % 6]
    return random_ruled_data(seed, chores=chores, people=2 + seed % 5 // 2, days=days)


if __name__ == "__main__":
    for make, count, rotas in ((ruled_data, int(sys.argv[2]), 4), (awkward_data, int(sys.argv[1]), 1)):
        tally = Counter(key for seed in range(count) for key in compare(make(seed), seed, rotas))
        print(f"{count:,} problems and {count * rotas:,} rotas agree. True: {dict(tally)}", flush=True)
