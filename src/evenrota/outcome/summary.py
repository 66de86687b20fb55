"""The verdict in an organiser's words, with the technical name second."""

import math
from collections.abc import Iterator

from evenrota.judge.bounds import interchangeable
from evenrota.judge.clashes import clashes
from evenrota.judge.envy import Envy
from evenrota.judge.faults import Fault
from evenrota.judge.lists import Lists
from evenrota.judge.ruling import Ruling
from evenrota.judge.shortages import shortages
from evenrota.judge.verdict import Verdict
from evenrota.model.options import option
from evenrota.model.words import say_cost, say_count, say_names
from evenrota.outcome.findings import Findings
from evenrota.rules.sentences import say_rule

_MOST_FAULTS = 10
_MOST_REASONS = 3


def summary_lines(result: Findings, amounts: bool) -> Iterator[str]:
    """Yield one sentence or two to a line, the most important first."""
    yield from _faults(result.verdict)
    if not result.verdict.rules_kept:
        yield from _clashes(result)
    if result.verdict.feasible:
        yield from _fairness(result, amounts)
    yield from _cover(result)
    yield from _penalty(result)
    if result.alternative:
        yield _alternative(result.verdict, *result.alternative)
    if result.kept is not None:
        lost, gained = (sum(len(getattr(change, side)) for change in result.changes) for side in ("lost", "gained"))
        affected = say_count(len(result.changes), "person", "people")
        yield (
            f"Kept {len(set(result.kept)) - lost:,} of {say_count(len(set(result.kept)), 'assignment')}. "
            + (
                f"{lost:,} went and {gained:,} came, which affects {affected}."
                if result.changes
                else "Nothing changes."
            )
        )
    if result.guarantee and result.method != "search":
        yield result.guarantee
    if "dislike" in result.proved:
        alike = "as good in every other way" if result.problem.rules else "as fair and as full"
        yield f"No rota {alike} has less dislike: that is proved."
    elif amounts and result.verdict.feasible and not result.problem.same_costs and result.verdict.dislike:
        yield (
            f"The total dislike is {say_cost(result.verdict.dislike)}. "
            f"No rota with this cover has less than {say_cost(math.floor(result.dislike_bound * 100 + 1e-6) / 100)}."
        )
    if result.stopped:
        yield f"Stopped early ({result.stopped}): this is the best rota found so far."


def _faults(verdict: Verdict) -> Iterator[str]:
    if not verdict.feasible:
        yield from _listed("Not workable: the rota breaks a rule (not feasible).", list(verdict.faults))
        return
    short, fillable = ([f for f in verdict.faults if f.kind == kind] for kind in ("short", "fillable"))
    yield from _listed("Not all rules are kept: the rota falls short of what they ask.", short)
    yield from _listed("Not finished: someone could take an open seat (not maximal).", fillable)


def _listed(heading: str, faults: list[Fault]) -> Iterator[str]:
    if faults:
        yield heading
        yield from (f"  - {fault}" for fault in faults[:_MOST_FAULTS])
        if len(faults) > _MOST_FAULTS:
            yield "  - There are more; the result's JSON lists up to a hundred."


def _clashes(result: Findings) -> Iterator[str]:
    """Say "impossible" only with a proof."""
    problem = result.problem
    broken = dict.fromkeys(breach.rule for breach in Ruling(Lists(problem, result.rota)).breaches(hard=True))
    counted = clashes(problem, broken) if broken else ()
    if counted or result.clash or "rules" in result.proved:
        yield "Keeping every rule is impossible: that is proved."
    elif result.method != "given":
        yield "No rota that keeps every rule was found, which does not prove that none exists."
    yield from (f"{clash.why} {clash.mend}" for clash in counted)
    if result.clash:
        said = " ".join(say_rule(problem, rule) for rule in result.clash)
        if len(result.clash) == 1:
            yield f"This rule cannot hold: {said} Ease it, or give it a weight."
        else:
            yield f"These rules cannot hold together: {said} Ease one, or give it a weight."


def _penalty(result: Findings) -> Iterator[str]:
    costs = sorted(result.verdict.costs, key=lambda part: -part.cost)
    if costs:
        most = " These cost most." * (len(costs) > _MOST_REASONS)
        unmet = say_count(len(costs), "wish is", "wishes are")
        yield f"{unmet} not met, for a penalty of {say_cost(result.verdict.penalty)}.{most}"
        for part in costs[:_MOST_REASONS]:
            yield f"Costs {say_cost(part.cost)}: {say_rule(result.problem, part.rule)}"


def _fairness(result: Findings, amounts: bool) -> Iterator[str]:
    verdict, problem = result.verdict, result.problem
    given = ["shares"] * (len(set(problem.shares)) > 1) + ["past rotas"] * bool(problem.history)
    counting = f", counting {' and '.join(given)}" if given else ""
    finished = verdict.maximal and verdict.rules_kept
    if verdict.ef1:
        lead = "Fair: nobody" if finished else "As it stands, nobody"
        yield f"{lead} would swap lists with anyone else once one chore is set aside (EF1){counting}."
        return
    if verdict.ef1_where_possible:
        yield (
            f"{'Fair where possible:' if finished else 'As it stands,'} any envy left is over chores that "
            f"the other person could not have taken (EF1 where possible){counting}."
        )
    else:
        yield f"Not fair: someone would swap lists even with one chore set aside (not EF1){counting}."
    envied = {name for standing in result.standings for name in standing.envies}
    if len(problem.people) - len(envied) > 1:
        names = [name for name in problem.person_ids if name in envied]
        yield (
            f"Only {say_names(names)} {'is' if len(names) == 1 else 'are'} envied. "
            f"The other {len(problem.people) - len(names)} are fair toward each other (EF1)."
        )
    if amounts:
        yield _worst_case(result, verdict.envy["ef1" if verdict.ef1_where_possible else "ef1_where_possible"])
    if not verdict.ef1_where_possible and _share_is_overrun(result):
        yield (
            "An open seat goes to anyone who is free, whatever their share. To spare part-timers when people are "
            "short, give them a limit on hours or chores."
        )
    if problem.history and not verdict.ef1_where_possible:
        yield f"What remains carries over: next time, give this rota and the earlier ones as {option('history')}."
    elif _ef1_is_ruled_out(result):
        yield "No maximal rota is EF1: that is proved."
    elif result.method == "search" and not (result.alternative or result.stopped or verdict.ef1_where_possible):
        yield "No EF1 rota was found, which does not prove that none exists."


def _ef1_is_ruled_out(result: Findings) -> bool:
    """Whether EF1 is proved out of reach. Replanning excuses some envy, and so may never have asked for it."""
    if (result.kept is not None or result.problem.rules) and result.verdict.ef1_where_possible:
        return False
    return "fairness" in result.proved and not (result.alternative and result.alternative.priority == "fairness")


def _share_is_overrun(result: Findings) -> bool:
    """Whether the largest envy is that of a smaller share toward a larger, in a rota that a method made."""
    envy, share, index = result.verdict.envy["ef1_where_possible"], result.problem.shares, result.problem.person_index
    return result.method != "given" and bool(share[index[envy.person]] < share[index[envy.other]])


def _worst_case(result: Findings, envy: Envy) -> str:
    problem = result.problem
    aside = "".join(f" without {problem.say(problem.chore_index[chore])}" for chore in envy.set_aside)
    lists = "total" if problem.history else "list"
    return (
        f"The largest envy is {say_cost(envy.amount)}: to {envy.person}, their own {lists} weighs "
        f"{say_cost(envy.own)}{aside}, and {envy.other}'s {say_cost(envy.theirs)}."
    )


def _cover(result: Findings) -> Iterator[str]:
    verdict, problem = result.verdict, result.problem
    if verdict.complete:
        unit = "chore" if verdict.seats == len(problem.chores) else "seat"
        yield f"Covered all {say_count(verdict.seats, unit)}." if verdict.seats else "There are no chores to share."
        return
    line, people = f"Covered {verdict.covered:,} of {verdict.seats:,}.", len(problem.people)
    rules = " and these rules" if not interchangeable(problem) else ""
    team = f"with {say_count(people, 'person', 'people')}{rules}"
    if not verdict.feasible:
        yield line
        return
    gave_up_cover = result.alternative and result.alternative.priority == "coverage"
    ranked = len(set(problem.columns.importance.tolist())) > 1  # Then the best cover need not be the largest.
    if verdict.covered >= result.most_possible or ("cover" in result.proved and not gave_up_cover and not ranked):
        line += f" No rota can cover more {team}"
    elif not interchangeable(problem):
        line += f" {team.capitalize()}, no rota covers more than {result.most_possible:,}, and the best may be less"
    else:
        line += f" The most possible {team} is {result.most_possible:,}"
    if result.people_needed > people:
        needed = f"{result.people_needed:,}"
        line += f"; covering everything takes at least {needed}" if rules else f"; {needed} would cover everything"
    yield line + "."
    for shortage in problem.derived(shortages)[:_MOST_REASONS]:
        yield f"{shortage.why} Raise a limit, or find more people."


def _alternative(verdict: Verdict, priority: str, other: Verdict) -> str:
    def level(of: Verdict) -> str:
        return "EF1" if of.ef1 else "EF1 where possible"

    if priority == "fairness":
        return f"A rota with {level(other)} covers {other.covered:,}: {option('priority', 'fairness')} gives it."
    cover = "A full cover" if other.complete else f"A cover of {other.covered:,}"
    if not other.complete and other.covered <= verdict.covered:
        cover = "A cover of more of the important seats"
    kept = "with EF1 only where possible" if other.ef1_where_possible else f"without {level(verdict)}"
    return f"{cover} exists {kept}: {option('priority', 'coverage')} gives it."
