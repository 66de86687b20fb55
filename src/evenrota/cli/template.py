"""The command that asks for preferences: template."""

from pathlib import Path
from typing import Annotated

from evenrota.cli.inputs import Inputs, option, with_inputs
from evenrota.cli.terminal import say
from evenrota.model.errors import InputError

Output = Annotated[
    Path, option("FILE", "A new .xlsx or .csv file. preferences.xlsx by default.", None, "-o", "--output")
]


@with_inputs
def template(inputs: Inputs, output: Output = Path("preferences.xlsx")) -> None:
    """Write a sheet on which people mark what they prefer and avoid."""
    from evenrota.model.words import say_count
    from evenrota.writers import render_template
    from evenrota.writers.atomic import check_writable, replace_file
    from evenrota.writers.template import check_suffix

    check_suffix(output.suffix, str(output))
    check_writable(output)
    if output.exists() and output.stat().st_size:
        raise InputError(
            "this file exists and may hold answers. Choose another name with -o; "
            "to carry the answers over, give this file as --preferences.",
            str(output),
        )
    problem = inputs.load()
    replace_file(output, render_template(problem, output.suffix))
    size = f"{say_count(len(problem.chores), 'chore')} and {say_count(len(problem.people), 'person', 'people')}"
    say(f"Wrote {output}, with {size}.")
    say(f"Have people mark chores prefer, ok, avoid or never. Then solve with --preferences {output}.")
