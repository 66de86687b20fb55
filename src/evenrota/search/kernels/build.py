"""The first rota."""

from evenrota.search.books import EXCEEDED
from evenrota.search.kernels.changes import begin, hand_over, might_take, try_hand_over
from evenrota.search.kernels.lists import cost_of, price_of
from evenrota.search.kernels.refill import fill, is_open
from evenrota.search.runtime.kernel import kernel
from evenrota.search.settings import TASTERS
from evenrota.search.state import NOBODY, State

_BUSY = 1e100
"""Added to the rate of whoever is busy, so that one comparison passes over them."""


@kernel
def _choose_seats(s: State) -> None:
    """Take seats by importance and then by end, while there are people enough for them.

    For interchangeable people and equal importance this covers the most seats possible.
    """
    contests, chosen = s.contests, 0
    for rank in range(len(s.by_rank)):
        chore = s.by_rank[rank]
        what, at = contests[chore], contests[chore].reach
        while at > chore and what.quota:
            at -= 1
            what.quota = min(what.quota, s.shape.people - contests[at].depth)
        for k in range(chore, what.reach if what.quota else chore):
            contests[k].depth += what.quota
        chosen += what.quota
    if s.shape.levels == 1:
        s.shape.bound = min(s.shape.bound, chosen)


@kernel
def _burden(s: State, chore: int, person: int) -> None:
    """Add roughly what the others would think of a chore to its holder's load."""
    total, people, tasters = 0, s.shape.people, min(s.shape.people, TASTERS)
    for k in range(tasters):
        total += price_of(s, chore, k * people // tasters)
    s.burdens[person] += total / tasters * s.shape.mean_share / max(s.share[person], 1)


@kernel
def _take(s: State, chore: int, person: int) -> bool:
    """Falling short of a rule is allowed here, since later chores often make it up."""
    begin(s)
    if not try_hand_over(s, chore, NOBODY, person, 1 << EXCEEDED):
        return False
    _burden(s, chore, person)
    return True


@kernel
def _rate_takers(s: State, chore: int) -> None:
    """Note how ill a chore would suit each person. The loops have no branch, so that they run as vectors."""
    rates, burdens, busy_until, to_price, start = s.rates, s.burdens, s.busy_until, s.to_price, s.chores[chore].start
    greed = 1 + s.shape.greed * (1 - chore / len(s.chores))  # Toward the end, evening out the loads matters more.
    for person in range(len(rates)):
        rates[person] = cost_of(s, chore, person)
    for person in range(len(rates)):
        rates[person] = (
            burdens[person] + greed * rates[person] * to_price[person] + _BUSY * (busy_until[person] > start)
        )


@kernel
def _deal(s: State, chore: int) -> bool:
    """Give a seat to someone free who carries little so far and minds it little."""
    _rate_takers(s, chore)
    what, rates, taker, least = s.chores[chore], s.rates, NOBODY, _BUSY / 2
    for person in range(len(rates)):
        if rates[person] < least and might_take(s, chore, person):
            taker, least = person, rates[person]
    if taker != NOBODY:  # Someone whom a rule stops is passed over for this chore only.
        s.busy_until[taker] = what.end if _take(s, chore, taker) else what.start + 1
    return taker != NOBODY


@kernel
def build(s: State) -> None:
    """Make a first rota: the pins, then what is to be kept, then the rest in time order."""
    for k in range(len(s.given)):
        chore, person = s.given[k].chore, s.given[k].person
        if s.given[k].sign:
            begin(s)
            hand_over(s, chore, NOBODY, person)
            _burden(s, chore, person)
        elif s.chores[chore].held < s.chores[chore].room and might_take(s, chore, person):
            _take(s, chore, person)
    if s.shape.overloaded:
        _choose_seats(s)
    for chore in range(len(s.chores)):
        while s.chores[chore].held < s.contests[chore].quota and _deal(s, chore):
            pass
    for rank in range(len(s.by_rank)):
        begin(s)
        while is_open(s, s.by_rank[rank]) and fill(s, s.by_rank[rank]):
            begin(s)
