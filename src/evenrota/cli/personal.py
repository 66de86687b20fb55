"""The commands about one person: explain and swaps."""

from itertools import islice
from typing import Annotated

import typer

import evenrota
from evenrota.cli.inputs import AsJson, Inputs, option, with_inputs
from evenrota.cli.rotas import RotaFile, Since, judged
from evenrota.cli.terminal import say, say_json, say_table

Who = Annotated[str, option("NAME", "Whose list.")]
_MOST_SWAPS = 20


def _name(result: "evenrota.Result", person: str) -> str:
    from evenrota.model.names import Names

    return result.problem.person_ids[Names("people", result.problem.person_ids).find(person, "--person")]


@with_inputs
def explain(inputs: Inputs, rota: RotaFile, person: Who, as_json: AsJson = False, since: Since = None) -> None:
    """Show a person why their list is fair, without revealing anyone else's preferences."""
    from evenrota.model.words import say_cost
    from evenrota.outcome.explanation import standing_of
    from evenrota.outcome.result import standing_to_dict

    result = judged(inputs, rota, since)
    problem, standing = result.problem, standing_of(result, _name(result, person))
    lines = evenrota.explain(result, standing.person).splitlines()
    if as_json:
        say_json(standing_to_dict(standing) | {"holds": list(standing.chores), "summary": lines})
    else:
        say(standing.person, "bold")
        for line in lines:
            say(line)
        chores = [problem.chores[problem.chore_index[chore]] for chore in standing.chores]
        rows = [
            (problem.clock.say_span(c.start, c.end), c.name, say_cost(problem.cost(standing.person, c.id)))
            for c in chores
        ]
        if rows:
            say_table(("When", "Chore", "Weighs"), rows, ["Weighs"])
    raise typer.Exit(0 if result.verdict.promise else 1)


@with_inputs
def swaps(
    inputs: Inputs,
    rota: RotaFile,
    person: Who,
    chore: Annotated[str, option("ID", "The chore to be rid of, by id or title.")],
    as_json: AsJson = False,
    since: Since = None,
) -> None:
    """List the hand-overs and exchanges that keep the promise, best first."""
    from evenrota.model.names import Names
    from evenrota.model.words import say_cost

    result = judged(inputs, rota, since)
    problem, person = result.problem, _name(result, person)
    names = Names.of_chores(problem.chores)
    held = [c for c in names.matches(chore) if problem.chore_ids[c] in result.rota.chores_of(person)]
    c = held[0] if len(held) == 1 else names.find(chore, "--chore")
    found = evenrota.swaps(result, person, problem.chore_ids[c])
    if as_json:
        listed = [{"person": s.other, "in_return": s.in_return, "relief": float(s.relief)} for s in found]
        say_json({"person": person, "chore": problem.chore_ids[c], "swaps": listed})
        return
    rows = [
        (
            swap.other,
            problem.say(problem.chore_index[swap.in_return]) if swap.in_return else "nothing",
            f"{say_cost(abs(swap.relief))} {'lighter' if swap.relief > 0 else 'heavier'}"
            if swap.relief
            else "the same",
        )
        for swap in islice(found, _MOST_SWAPS + 1)
    ]
    if not rows:
        say(f"No single hand-over or exchange of {problem.say(c)} keeps the promise.")
        say(f"Give {person} the preference never for it, and solve again with --keep.")
        return
    say(f"{person} can pass on {problem.say(c)} in these ways, best for everyone first:", "bold")
    say_table(("Give it to", "Take in return", f"For {person}"), rows[:_MOST_SWAPS])
    if len(rows) > _MOST_SWAPS:
        say("There are more; --json lists them all.")
