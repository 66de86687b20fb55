"""What people are told, in words that serve for e-mail and for pasting into a chat."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from evenrota.model.entities import Chore
from evenrota.model.problem import Problem
from evenrota.model.times.lengths import DAY
from evenrota.model.words import say_names
from evenrota.outcome.kinds import Kinds
from evenrota.outcome.result import Result
from evenrota.web.planning import feeds, past
from evenrota.web.planning.publishing import result_of, say_offer, version_of
from evenrota.web.storage.outbox import Letter
from evenrota.web.storage.records import Member, Offer, Plan, parsed

_MOST_NAMED = 40


def _heading(plan: Plan) -> str:
    return ", ".join(filter(None, (plan.title, plan.dates)))


def _letter(plan: Plan, member: Member, kind: str, subject: str, parts: Iterable[str], link: str) -> Letter:
    """The last of the parts leads up to the link."""
    text = "\n\n".join(filter(None, parts))
    body = f"Hello {member.name},\n\n{text}\n{link}\n\nThis link is yours alone, so please do not pass it on.\n"
    return Letter(member.id, kind, f"{plan.title}: {subject}", body)


def _listed(lead: str, problem: Problem, chores: Iterable[str]) -> str:
    found = sorted((problem.chores[problem.chore_index[name]] for name in chores), key=lambda chore: chore.start)
    return "\n".join([lead, *(f"- {_line(problem, chore)}" for chore in found)]) if found else ""


def _line(problem: Problem, chore: Chore) -> str:
    where = ", ".join(filter(None, list(chore.tags.values())[:2]))
    return f"{problem.clock.say_span(chore.start, chore.end)}: {chore.name}{f' ({where})' if where else ''}"


def invitation(plan: Plan, member: Member, origin: str) -> Letter:
    """Ask for someone's answers."""
    parts = [f"We are making the rota: {_heading(plan)}.", "Please mark when you can’t, and what you prefer:"]
    return _letter(plan, member, "invitation", "when can you help?", parts, f"{origin}/me/{member.key}/answers")


def nudge(plan: Plan, member: Member, origin: str) -> Letter:
    """Ask again."""
    parts = [
        f"We have not had your answers for the rota yet: {_heading(plan)}.",
        "It takes a minute. If any time suits you, just press “I’m done”:",
    ]
    return _letter(plan, member, "nudge", "we still need your answers", parts, f"{origin}/me/{member.key}/answers")


def own_list(plan: Plan, member: Member, result: Result, origin: str) -> Letter:
    """Tell someone all that they hold."""
    problem, noun = result.problem, result.problem.derived(Kinds).noun
    listed = _listed(f"Your {noun}s:", problem, result.rota.chores_of(member.name)) or f"You have no {noun}s this time."
    parts = [f"The rota is out: {_heading(plan)}.", listed, "You can swap, or put them in your calendar, here:"]
    return _letter(plan, member, "list", f"your {noun}s", parts, f"{origin}/me/{member.key}")


def news(plan: Plan, result: Result, origin: str) -> Iterator[Letter]:
    """Yield what publishing a rota tells each person: their list, or else only what has changed in it."""
    before = result_of(plan.published) if plan.published else None
    for member in plan.members:
        if not before or member.name not in before.problem.person_index:
            yield own_list(plan, member, result, origin)
            continue
        then, now = _lines_held(before, member.name), _lines_held(result, member.name)
        if set(then) != set(now):  # By what they say, so that a chore that has moved counts as changed.
            parts = [
                f"Your part in the rota has changed: {_heading(plan)}.",
                _listed("No longer yours:", before.problem, (then[line] for line in then.keys() - now)),
                _listed("New for you:", result.problem, (now[line] for line in now.keys() - then)),
                "Your whole list is here:",
            ]
            yield _letter(plan, member, "change", "a change for you", parts, f"{origin}/me/{member.key}")


def _lines_held(result: Result, person: str) -> dict[str, str]:
    problem = result.problem
    return {_line(problem, problem.chores[problem.chore_index[name]]): name for name in result.rota.chores_of(person)}


def swap_offer(plan: Plan, offer: Offer, origin: str) -> list[Letter]:
    """Put a swap to the other person."""
    lead = f"{offer.person} offers you a swap"
    found = _about(plan, offer, offer.other, lead, "Nothing changes unless you accept it here:", origin)
    # Offering the same swap over and over must not fill their inbox.
    once = repr((plan.id, version_of(plan), offer.person, offer.chore, offer.other, offer.in_return))
    return [letter._replace(once=once) for letter in found]


def swap_made(plan: Plan, offer: Offer, origin: str) -> list[Letter]:
    """Tell whoever offered a swap that it stands."""
    return _about(plan, offer, offer.person, f"{offer.other} accepted your swap", "Your whole list is here:", origin)


def _about(plan: Plan, offer: Offer, reader: str, lead: str, then: str, origin: str) -> list[Letter]:
    assert plan.published
    parts = [f"{lead}.", say_offer(parsed(plan.published.problem), offer, reader), then]
    return [_letter(plan, m, "swap", lead, parts, f"{origin}/me/{m.key}") for m in plan.members if m.name == reader]


def reminders(plan: Plan, days: int, origin: str) -> Iterator[Letter]:
    """Yield a letter for each person and day whose first chore begins within so many days."""
    if not plan.published or parsed(plan.published.problem).clock.kind != "dates":
        return
    result = result_of(plan.published)
    problem, clock, now = result.problem, result.problem.clock, past.present(result.problem)
    for member in plan.members:
        held = (problem.chores[problem.chore_index[name]] for name in result.rota.chores_of(member.name))
        ahead = sorted((chore for chore in held if chore.start > now), key=lambda chore: chore.start)
        for day, (first, *rest) in groupby(ahead, lambda chore: clock.local(chore.start).date()):
            if first.start - now > days * DAY:
                break
            parts = [_listed("You are on the rota:", problem, [c.id for c in (first, *rest)]), "If you can’t make it:"]
            subject = f"you are on {clock.say_day(first.start)}"
            yield _letter(plan, member, "reminder", subject, parts, f"{origin}/me/{member.key}")._replace(
                once=f"{member.id} {day}", expires=feeds.now().timestamp() + first.start - now
            )


def group_invitation(plan: Plan, origin: str) -> str:
    """Return the invitation for a group chat."""
    return (
        f"We are making the rota: {_heading(plan)}.\n"
        f"Please pick your name, and mark when you can’t:\n{origin}/group/{plan.team.group_key}"
    )


def group_nudge(plan: Plan, origin: str) -> str:
    """Return a nudge for a group chat, or nothing once everyone has answered."""
    names = [member.name for member in plan.members if not member.answers]
    link = f"{origin}/group/{plan.team.group_key}"
    return f"{say_names(names, _MOST_NAMED)}: we still need your answers for the rota.\n{link}" if names else ""


def group_news(plan: Plan, origin: str) -> str:
    """Return the news of a published rota for a group chat."""
    return (
        f"The rota is out: {_heading(plan)}.\n{origin}/view/{plan.team.view_key}\n"
        f"To swap, or put it in your calendar, pick your name:\n{origin}/group/{plan.team.group_key}"
    )
