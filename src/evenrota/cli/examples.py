"""The command that reproduces the paper's examples."""

import typer

from evenrota.cli.inputs import AsJson
from evenrota.cli.terminal import say, say_json, say_table


def examples(as_json: AsJson = False) -> None:
    """Reproduce, by computation, each claim about the paper's five examples."""
    from evenrota.research.examples import claims

    found = list(claims())
    agreed = sum(claim.paper == claim.computed for claim in found)
    if as_json:
        say_json({"claims": [claim._asdict() for claim in found]})
    else:
        say(f"{agreed} of {len(found)} claims reproduced.", "bold")
        say_table(("Example", "Question", "The paper", "Computed"), found)
    raise typer.Exit(0 if agreed == len(found) else 1)
