"""The command that starts the web app."""

from pathlib import Path
from typing import Annotated

import typer

from evenrota.cli.inputs import option
from evenrota.cli.terminal import in_flags


def serve(
    host: Annotated[
        str, option("ADDRESS", "Where to listen. By default, only this computer can connect.")
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="The port, or 0 for any free one.")] = 8750,
    data: Annotated[Path, option("FOLDER", "Where the rotas are kept. By default, evenrota-data.")] = Path(
        "evenrota-data"
    ),
    public_url: Annotated[
        str | None, option("URL", "The address that people use, behind a proxy: https://rota.example.org.")
    ] = None,
    new_link: Annotated[
        bool, typer.Option("--new-link", help="Replace every organiser's link. People's links stay.")
    ] = False,
    lan: Annotated[
        bool, typer.Option("--lan", help="Let phones on your local network connect too. Use a network that you trust.")
    ] = False,
) -> None:
    """Run rotas from the browser: collect preferences, solve, publish and swap."""
    from evenrota.web import server

    server.serve(host, port, data, public_url, new_link, lambda text: print(in_flags(text), flush=True), lan)
