"""People bid whole lists, and shift their time between them until the chores' prices balance."""

from evenrota.search.market.planning import outside, plan_list
from evenrota.search.market.tables import BID, NEVER, OFFERS, TRADE, Market
from evenrota.search.runtime.kernel import by_reference, kernel

_SLIGHT = 1e-4
"""A smaller gain is rounding."""


@kernel
def _cost(m: Market, person: int, offer: int) -> float:
    chores, total = m.lists[person][offer], m.offers[person][offer].asking
    for k in range(m.offers[person][offer].length):
        total += m.prices[chores[k]]
    return total


@kernel
def _ask(m: Market, worker: int, person: int, offer: int) -> None:
    made, chores = m.offers[person][offer], m.lists[person][offer]
    made.asking = made.own
    for k in range(made.length):
        made.asking += m.mine[worker][chores[k]] + m.leanings[person][chores[k]]


@kernel
def _bid(m: Market, worker: int, person: int) -> None:
    """Plan a list, and add it to the person's offers if it is cheaper than all of them."""
    who, mine, loyalty, least = m.bidders[person], m.mine[worker], m.terms.loyalty, NEVER
    for chore in range(len(mine)):
        mine[chore] = loyalty
    for offer in range(who.offers):
        for k in range(m.offers[person][offer].length):
            mine[m.lists[person][offer][k]] -= 2 * loyalty * m.offers[person][offer].part
    for offer in range(who.offers):
        _ask(m, worker, person, offer)
        least = min(least, _cost(m, person, offer))
    if plan_list(m, worker, person, who.offers):
        _ask(m, worker, person, who.offers)
        who.offers += _cost(m, person, who.offers) < least - _SLIGHT
    who.bids += 1
    for k in range(who.first_quota, who.last_quota):
        quota = m.quotas[k]
        if quota.blocked:
            quota.surcharge += m.terms.caution * (1 + quota.surcharge)
        elif quota.used < quota.most:
            quota.surcharge -= m.terms.caution * quota.surcharge
        quota.used, quota.blocked = 0, False


@kernel
def _reprice(m: Market, chore: int, more: float) -> None:
    demand, crew, stiffness = m.demands[chore], m.crews[chore], m.terms.stiffness
    demand.held += more
    too_many = max(0.0, min(crew.over, demand.anchor + stiffness * (demand.held - crew.most)))
    m.prices[chore] = too_many + min(0.0, max(-crew.under, demand.anchor + stiffness * (demand.held - crew.least)))


@kernel
def _shift(m: Market, person: int, source: int, target: int, part: float) -> int:
    """Move a part of a person from one offer to another. Return in how many chores the two differ."""
    old, new, offers = m.lists[person][source], m.lists[person][target], m.offers[person]
    i = j = differ = 0
    while i < offers[source].length or j < offers[target].length:
        leaving = old[i] if i < offers[source].length else len(m.prices)
        coming = new[j] if j < offers[target].length else len(m.prices)
        if leaving != coming:
            differ += 1
            if part:
                _reprice(m, min(leaving, coming), part if coming < leaving else -part)
        i, j = i + (leaving <= coming), j + (coming <= leaving)
    offers[source].part -= part
    offers[target].part += part
    return differ


@kernel
def _trade(m: Market, person: int) -> None:
    """Shift from the dearest list that is held toward the cheapest, until their costs would meet."""
    offers, cheapest, least, dearest, most = m.offers[person], 0, NEVER, 0, -NEVER * 2
    for offer in range(m.bidders[person].offers if m.bidders[person].offers > 1 else 0):
        cost = _cost(m, person, offer)
        if cost < least:
            cheapest, least = offer, cost
        if cost > most and offers[offer].part > 0:
            dearest, most = offer, cost
    if most - least > _SLIGHT:
        differ = max(1, _shift(m, person, dearest, cheapest, 0.0))
        _shift(m, person, dearest, cheapest, min(offers[dearest].part, (most - least) / (m.terms.stiffness * differ)))


@kernel
def _prune(m: Market, person: int) -> None:
    """Drop the offers that are not held, and leave room for one more."""
    who, offers, lists, least = m.bidders[person], m.offers[person], m.lists[person], 0
    if who.offers == OFFERS:
        for offer in range(who.offers):
            least = offer if offers[offer].part < offers[least].part else least
        _shift(m, person, least, (least + 1) % OFFERS, offers[least].part)
    for offer in range(who.offers - 1, -1, -1):
        if offers[offer].part <= 0:
            who.offers -= 1
            last, made = offers[who.offers], offers[offer]
            made.length, made.part, made.own, made.asking = last.length, last.part, last.own, last.asking
            for k in range(last.length):
                lists[offer][k] = lists[who.offers][k]
    who.leader = 0
    for offer in range(who.offers):
        who.leader = offer if offers[offer].part > offers[who.leader].part else who.leader


@kernel
def _take_stock(m: Market) -> None:
    """Work out the penalty, and keep the leading lists if together they are the best so far."""
    terms = m.terms
    terms.mixed_cost, terms.whole_cost, terms.undecided = 0.0, 0.0, 0
    for person in range(len(m.bidders)):
        who, offers = m.bidders[person], m.offers[person]
        terms.whole_cost += offers[who.leader].own
        terms.undecided += who.offers > 1
        for offer in range(who.offers):
            terms.mixed_cost += offers[offer].own * offers[offer].part
        for k in range(offers[who.leader].length):
            m.demands[m.lists[person][who.leader][k]].whole += 1
    for chore in range(len(m.demands)):
        terms.mixed_cost += outside(m.crews[chore], m.demands[chore].held)
        terms.whole_cost += outside(m.crews[chore], float(m.demands[chore].whole))
        m.demands[chore].whole = 0
    for person in range(len(m.bidders) if terms.whole_cost < terms.best_cost else 0):
        leader = m.bidders[person].leader
        m.best_lengths[person] = m.offers[person][leader].length
        for k in range(m.best_lengths[person]):
            m.best_lists[person][k] = m.lists[person][leader][k]
    terms.best_cost = min(terms.best_cost, terms.whole_cost)


def deal(market: Market, task: int, worker: int, lot: int, lots: int) -> None:
    """Let one lot of the people bid, which all lots can do at once. Or let everyone trade."""
    m = by_reference(market)
    for person in range(lot, len(m.bidders) if task == BID else 0, lots):
        _bid(m, worker, person)
    if task != TRADE:
        return
    for _ in range(m.terms.rounds):
        for chore in range(len(m.demands)):
            m.demands[chore].anchor += m.terms.pace * (m.prices[chore] - m.demands[chore].anchor)
            _reprice(m, chore, 0.0)
        for person in range(len(m.bidders)):
            _trade(m, person)
    for person in range(len(m.bidders)):
        _prune(m, person)
    _take_stock(m)
