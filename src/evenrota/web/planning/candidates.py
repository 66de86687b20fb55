"""Who could take a seat in the organiser's draft, the best first, and why the others cannot."""

import time
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

import numpy as np

from evenrota.judge.lists import Lists
from evenrota.judge.ruling import Ruling
from evenrota.judge.verdict import Verdict, check
from evenrota.model.rota import Rota
from evenrota.model.times.lengths import DAY
from evenrota.model.words import say_count
from evenrota.outcome.kinds import Kinds
from evenrota.outcome.result import Result
from evenrota.outcome.tally import tastes
from evenrota.rules.sentences import say_rule
from evenrota.solving.swapping import Swap, harmless_swaps

JUDGING_SECONDS = 1.5
"""On a large rota, only the likeliest are judged in full before the list is shown."""
_MOST_EXCHANGES, _FAR = 3, 28 * DAY


class Candidate(NamedTuple):
    person: str
    facts: str
    """What an organiser would weigh, or what is in the way."""
    verdict: str = ""
    """What the judge says of the rota after the move, if there was time to ask."""
    tone: str = ""


def candidates(result: Result, chore: str, source: str) -> tuple[list[Candidate], list[Candidate]]:
    """Return those who could take a seat from `source`, or an open one, and those who could not."""
    problem, c = result.problem, result.problem.chore_index[chore]
    others = [(held, person) for held, person in result.rota if (held, person) != (chore, source)]
    ruling, able, unable = Ruling(Lists(problem, Rota(others))), [], []
    for p, name in enumerate(problem.person_ids):
        if name not in result.rota.holders_of(chore):
            if obstacle := _obstacle(ruling, p, c):
                unable.append(Candidate(name, obstacle[:1].upper() + obstacle[1:]))
            else:
                able.append(_weighed(result, p, c))
    deadline, ranked = time.monotonic() + JUDGING_SECONDS, []
    for place, (_, candidate) in enumerate(sorted(able)):
        rank, penalty = 1, Fraction()
        if time.monotonic() < deadline:
            after = check(problem, Rota([*others, (chore, candidate.person)]))
            (rank, words, tone), penalty = _outcome(after, result.verdict), after.penalty
            candidate = candidate._replace(verdict=words, tone=tone)
        ranked.append((rank, penalty, place, candidate))
    return [candidate for *_, candidate in sorted(ranked)], unable


def exchanges(result: Result, chore: str, source: str) -> list[Swap]:
    """Return the best few exchanges, which leave everyone with as many chores as before."""
    if len(result.rota) * len(result.problem.people) > 50_000:  # Each one that fails takes a whole verdict.
        return []
    return list(islice((swap for swap in _in_time(result, source, chore) if swap.in_return), _MOST_EXCHANGES))


def _in_time(result: Result, source: str, chore: str) -> Iterator[Swap]:
    deadline = time.monotonic() + JUDGING_SECONDS
    for swap in harmless_swaps(result, source, chore):
        yield swap
        if time.monotonic() > deadline:
            return


def _obstacle(ruling: Ruling, p: int, c: int) -> str:
    lists, problem, only = ruling.lists, ruling.lists.problem, np.array([c])
    if not lists.rights.eligible(p)[c]:
        return lists.rights.why_not(c, p).replace("cannot take it", "has said they can’t")
    if not lists.is_free(p, only, ruling.rest)[0]:
        if not len(mine := lists.of(p)):
            return "has a chore of an earlier rota too close to it"
        gaps = _gaps(lists, mine, c)
        nearest = problem.say(int(mine[gaps.argmin()]))
        if gaps.min() < 0:
            return f"is on {nearest}"
        return f"needs more rest{f' beside {nearest}' if gaps.min() < ruling.rest else ' after the earlier rota'}"
    return next((say_rule(problem, rule).rstrip(".") for rule, _ in ruling.barring(p, only)), "")


def _gaps(lists: Lists, mine: np.ndarray, c: int) -> np.ndarray:
    start, end = lists.columns.start, lists.columns.end
    return np.asarray(np.maximum(start[mine] - end[c], start[c] - end[mine]))


def _weighed(result: Result, p: int, c: int) -> tuple[tuple[float, ...], Candidate]:
    """Those who do not mind it come first, then those furthest below their due, then the most rested."""
    problem, lists, count = result.problem, result.ruling.lists, result.tally.people[p]
    kinds, taste, mine = problem.derived(Kinds), int(tastes(problem, p)[c]), lists.of(p)
    facts, gap = [f"Has {say_count(count.chores, kinds.noun)}"], _FAR
    if len(mine) and kinds.has_days:
        nearest = int(mine[_gaps(lists, mine, c).argmin()])
        gap, days = int(_gaps(lists, mine, c).min()), int(kinds.day[nearest] - kinds.day[c])
        when = f"{say_count(abs(days), 'day')} {'later' if days > 0 else 'earlier'}" if days else "on the same day"
        facts.append(f"the nearest {when}" if len(mine) > 1 else when)
    facts += {-1: ["prefers this"], 0: [], 1: ["would rather not"]}[taste]
    behind = round((count.amount - count.due) / (float(kinds.amount[c]) or 1))
    return (taste > 0, behind, taste, -gap), Candidate(count.person, ", ".join(facts))


def _outcome(after: Verdict, before: Verdict) -> tuple[int, str, str]:
    if after.distance[0] > before.distance[0] or after.distance[1] > before.distance[1]:
        return 3, "Breaks a rule", "bad"
    if not after.ef1_where_possible:
        return 2, "Not fair", "partly"
    return 0, "Fair", "good"
