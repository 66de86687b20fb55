"""The library's options in plain words, for files that go to people who have no terminal."""

from evenrota.model.clock import Clock
from evenrota.model.options import Option, reword
from evenrota.model.problem import Problem
from evenrota.outcome.kinds import Kinds

_PHRASES = {
    Option("priority", ("coverage",)): "putting cover first",
    Option("priority", ("fairness",)): "putting fairness first",
    Option("keep"): "the rota to keep",
    Option("keep_from"): "the time to replan from",
    Option("between"): "the first and last day",
    Option("timezone"): "the time zone",
    Option("max_unbroken"): "the longest stretch",
    Option("min_break"): "the shortest break",
}


def plainly(option: Option) -> str:
    """Return an option as part of a sentence."""
    name = _PHRASES.get(Option(option.name), option.name.replace("_", " "))
    return _PHRASES.get(option, " ".join([name, *option.values]))


def in_plain_words(message: str) -> str:
    """Return a message of the library's, with each option that it mentions in plain words."""
    return reword(message, plainly)


def say_date(clock: Clock, tick: int) -> str:
    """Return a day, with its year if it has one."""
    return f"{clock.say_day(tick)} {clock.local(tick).year}" if clock.kind == "dates" else clock.say_day(tick)


def say_dates(problem: Problem) -> str:
    """Return the first and the last day of a rota, as far as they are known."""
    if not problem.chores:
        return ""
    ends = (int(problem.columns.start.min()), int(problem.columns.end.max()) - 1)
    if problem.clock.is_calendar and not problem.derived(Kinds).lasts_days:  # The last night belongs to its evening.
        ends = (ends[0], int(problem.columns.start.max()))
    return " – ".join(dict.fromkeys(say_date(problem.clock, tick) for tick in ends))
