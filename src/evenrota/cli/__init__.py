"""The command line: a thin face. Each command imports what it needs when it runs."""

import sys
from typing import Annotated

import typer

from evenrota import __version__
from evenrota.cli import examples, hunt, personal, rotas, serve, template
from evenrota.cli.inputs import spread_history
from evenrota.cli.terminal import complain
from evenrota.model.errors import EvenrotaError, InputError

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
for command in (
    rotas.solve,
    rotas.check,
    rotas.inspect,
    template.template,
    personal.explain,
    personal.swaps,
    serve.serve,
    examples.examples,
    hunt.hunt,
):
    app.command()(command)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"evenrota {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Share out chores that have fixed times, fairly, and check it.

    Exit status: 0 the promise holds, 1 it does not, 2 bad input.
    """


def main(arguments: list[str] | None = None) -> None:
    """Run a command, and turn the product's own errors into a message and an exit status."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    try:
        app(spread_history(sys.argv[1:] if arguments is None else arguments), prog_name="evenrota")
    except EvenrotaError as error:
        complain(f"Error: {error}")
        sys.exit(2 if isinstance(error, InputError) else 1)
