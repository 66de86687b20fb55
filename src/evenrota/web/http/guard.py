"""What every request passes before a route sees it or its body is read (docs/hosting.md)."""

import ipaddress
import time
from collections.abc import Callable
from dataclasses import dataclass
from urllib.parse import urlsplit

from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from evenrota.web.errors import Locked, NoSuchLink
from evenrota.web.http.pages import refusal
from evenrota.web.storage.database import Database

MOST_UPLOAD = 20_000_000
_MOST_BYTES = {"home": MOST_UPLOAD, "rota": MOST_UPLOAD, "me": 16_000}
_MOST_OTHERWISE = 1000
_SHARED = ("group", "view")
HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "connect-src 'self'; form-action 'none'; base-uri 'none'; frame-ancestors 'none'",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
    "X-Content-Type-Options": "nosniff",
    "X-Robots-Tag": "noindex, nofollow",
    "Cross-Origin-Resource-Policy": "same-origin",
}
_TOO_FAST = "There have been too many requests. Wait a moment, and try again."


@dataclass
class Address:
    """Where the server listens, and where people reach it if that is elsewhere."""

    host: str = "127.0.0.1"
    public_url: str = ""
    port: int = 0
    lan: str = ""
    """Its address on the local network, such as http://192.168.1.20:8750, while it is open there."""

    def for_others(self, seen: str) -> str:
        """Return the address to put in links, given the one at which somebody has reached the server."""
        return self.public_url or self.lan or seen

    def answers_to(self, header: str) -> bool:
        """Whether a Host header is ours. A foreign name may be a page that has pointed its own name at us."""
        try:
            parts = urlsplit(f"//{header}")
            if parts.netloc != header or "@" in header or not parts.hostname or parts.port == 0:
                return False
            if parts.hostname in (
                "localhost",
                self.host.lower(),
                *(urlsplit(url).hostname for url in (self.public_url, self.lan)),
            ):
                return True
            return ipaddress.ip_address(parts.hostname).is_loopback or self.host in ("0.0.0.0", "::")
        except ValueError:
            return False


class Allowance:
    """A bucket of requests for each name, which refills at a steady rate."""

    def __init__(self, burst: int, per_second: float, clock: Callable[[], float] = time.monotonic) -> None:
        self._burst, self._rate, self._clock = burst, per_second, clock
        self._left: dict[str, tuple[float, float]] = {}

    def spend(self, name: str) -> bool:
        """Take one request's worth, if there is any."""
        now = self._clock()
        left, then = self._left.pop(name, (self._burst, now))
        left = min(self._burst, left + (now - then) * self._rate)
        self._left[name] = (left - 1 if left >= 1 else left, now)
        if len(self._left) > 10_000:
            del self._left[next(iter(self._left))]
        return left >= 1


class Guard:
    """Refuses by default: a route outside /static/ is reached only through a live link."""

    def __init__(self, app: ASGIApp, database: Database, address: Address) -> None:
        self._app, self._database, self._address = app, database, address
        # Live links are counted each by itself, so a crowd behind one address is not one client.
        self._by_link, self._misses = Allowance(200, 10), Allowance(60, 1)
        self._claims = Allowance(60, 0.2)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(HEADERS)
            await send(message)

        request = Request(scope)
        kind, key = [*scope["path"].split("/"), "", ""][1:3]
        most = _MOST_BYTES.get(kind, _MOST_OTHERWISE)
        try:
            self._check(request, kind, key)
            length = request.headers.get("content-length", "0")
            _check_size(int(length) if length.isdecimal() and len(length) < 20 else most + 1, most)
        except HTTPException as error:
            return await refusal(request, error.status_code, error.detail)(scope, receive, send_with_headers)
        except Locked as error:
            return await refusal(request, error.status, str(error))(scope, receive, send_with_headers)
        if request.method == "HEAD":  # Calendar services ask this way first. The server leaves the body out.
            scope = {**scope, "method": "GET"}
        await self._app(scope, _counted(receive, most), send_with_headers)

    def _check(self, request: Request, kind: str, key: str) -> None:
        if not self._address.answers_to(request.headers.get("host", "")):
            raise HTTPException(
                421, "This server does not answer to that name. Whoever runs it must give it its public address."
            )
        if request.method not in ("GET", "HEAD") and not self._is_from_our_page(request):
            raise HTTPException(403, "This request did not come from one of Evenrota's own pages.")
        if kind == "static":
            return
        client = request.client.host if request.client else ""
        if self._database.opens(kind, key):
            # A link that everyone has is counted by address too, or one of them could use it up for all.
            name = f"{key} {client}" if kind in _SHARED else key
            allowance = self._claims if kind == "group" and request.method == "POST" else self._by_link
            if not allowance.spend(name):
                raise HTTPException(429, _TOO_FAST)
        elif self._misses.spend(client):
            raise HTTPException(404, str(NoSuchLink()) if kind else "Open the private link that you were given.")
        else:
            raise HTTPException(429, _TOO_FAST)

    def _is_from_our_page(self, request: Request) -> bool:
        """Another site cannot add a header without asking first, and asking is never answered.

        Pages send forms by script, which states the true origin. A plain form would say "null" under no-referrer.
        """
        headers = request.headers
        return (
            headers.get("x-requested-with") == "evenrota"
            and headers.get("sec-fetch-site", "same-origin") == "same-origin"
            and headers.get("origin") in (None, f"http://{headers['host']}", self._address.public_url or None)
        )


def _check_size(size: int, most: int) -> None:
    if size > most:
        limit = f"{most // 10**6} MB" if most >= 10**6 else f"{most // 1000} kB"
        raise HTTPException(413, f"That is more than the limit of {limit}. Send less at a time.")


def _counted(receive: Receive, most: int) -> Receive:
    """A body sent in chunks states no length beforehand."""
    size = 0

    async def counted() -> Message:
        nonlocal size
        message = await receive()
        size += len(message.get("body", b""))
        _check_size(size, most)
        return message

    return counted
