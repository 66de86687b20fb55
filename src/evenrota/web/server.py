"""Opens the port, prints the organiser's link, and serves."""

import ipaddress
import socket
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlsplit

import uvicorn

from evenrota.model.errors import InputError
from evenrota.model.options import option
from evenrota.web.app import create_app
from evenrota.web.http.guard import Address


def public_origin(url: str) -> str:
    """Return a public address as browsers state it in the Origin header."""
    with suppress(ValueError):
        parts = urlsplit(url.lower())
        usual = {"http": 80, "https": 443}.get(parts.scheme)
        extra = parts.path.strip("/") or parts.query or parts.fragment or "@" in parts.netloc
        if usual and parts.hostname and parts.port != 0 and url.isascii() and not extra:
            return f"{parts.scheme}://{parts.netloc.removesuffix(f':{usual}')}"
    raise InputError(
        f'"{url}" is not a site\'s address. Write it like https://rota.example.org, with no path.', option("public_url")
    )


def _listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family, backlog=2048)
    except (OSError, TypeError, UnicodeError) as error:
        raise InputError(
            f"cannot listen on {host}, port {port} ({error}). Give another {option('host')} or {option('port')}."
        ) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def serve(
    host: str, port: int, folder: Path, public_url: str | None, new_link: bool, say: Callable[[str], None]
) -> None:
    """Run until interrupted."""
    address = Address(host, public_origin(public_url) if public_url else "")
    with _listen(host, port) as listener:
        app = create_app(folder, address)
        database, (bound, port, *_) = app.state.site.database, listener.getsockname()
        if new_link:
            database.renew_organisers_links()
        ip = ipaddress.ip_address(bound)
        name = "localhost" if ip.is_unspecified else f"[{host}]" if ":" in host else host
        lines = [
            "Open this link to organise rotas. It opens all of them, so keep it to yourself:",
            f"\n  {address.public_url or f'http://{name}:{port}'}/home/{database.home_key()}\n",
            f"The data is in {folder.resolve()}. Press Ctrl-C to stop.",
        ]
        if not ip.is_loopback and not address.public_url.startswith("https:"):
            lines.append("Warning: without TLS, anyone on the network can read links and answers. See docs/hosting.md.")
        if ip.is_unspecified and not address.public_url:
            lines.append(
                "Put this computer's IP address in place of localhost, so that the links you copy work for others."
            )
        if ip.is_loopback and not address.public_url:
            lines.append(
                f"Only this computer can connect. For people's phones, add {option('host', '0.0.0.0')} on a network "
                f"that you trust, or {option('public_url')} behind a proxy."
            )
        say("\n".join(lines))
        # An access log would hold every secret, since the secrets are in the paths.
        config = uvicorn.Config(
            app, access_log=False, log_level="warning", server_header=False, ws="none", timeout_graceful_shutdown=5
        )
        with suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([listener])
