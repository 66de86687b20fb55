"""Small timelines and tables, as a notebook shows them. They need no script or style sheet."""

from collections.abc import Iterable, Sequence
from heapq import heappop, heappush
from html import escape
from typing import NamedTuple

from evenrota.model.clock import Clock
from evenrota.model.entities import Chore

COLOURS = ("#c0392b", "#1f5fa8", "#2d7a3e", "#7b3fa0", "#a85d00", "#0b7480", "#a3326f", "#555")
"""For the first people in turn. White text can be read on each."""
UNHELD = "#e4e4e4"
LANE = 24
MOST_DRAWN, MOST_ROWS, MOST_COLUMNS = 200, 20, 8
"""The most chores in a notebook's timeline, and the most chores and people in its table."""
_WIDTH, _NAMES, _LETTER = 600, 110, 7
_LEFT = 'style="text-align:left"'


class Bar(NamedTuple):
    """One chore, to draw."""

    start: float
    end: float
    label: str
    colour: str = UNHELD
    outlined: bool = False


def lanes(bars: Sequence[Bar]) -> list[int]:
    """Return the lowest lane for each bar in which it overlaps no other."""
    lane_of, free, busy = [0] * len(bars), list(range(len(bars))), list[tuple[float, int]]()
    for place in sorted(range(len(bars)), key=lambda place: bars[place][:2]):
        while busy and busy[0][0] <= bars[place].start:
            heappush(free, heappop(busy)[1])
        lane_of[place] = heappop(free)
        heappush(busy, (bars[place].end, lane_of[place]))
    return lane_of


def draw_bars(bars: Sequence[Bar], left: float, top: float, scale: float) -> str:
    """Return SVG for the bars, with time 0 at `left`. A label that does not fit is cut, and shown on hover."""
    parts = []
    for bar, lane in zip(bars, lanes(bars), strict=True):
        x, y, width = left + bar.start * scale, top + lane * LANE, max(2, (bar.end - bar.start) * scale - 3)
        outline = ' stroke="#000" stroke-width="3"' if bar.outlined else ""
        parts.append(
            f'<g><title>{escape(bar.label)}</title><rect x="{x:.1f}" y="{y}" width="{width:.1f}" height="{LANE - 5}" '
            f'rx="3" fill="{bar.colour}"{outline}/><text x="{x + width / 2:.1f}" y="{y + 14}" text-anchor="middle" '
            f'fill="{"#333" if bar.colour == UNHELD else "#fff"}">{_cut(bar.label, width)}</text></g>'
        )
    return "\n".join(parts)


def svg(width: float, height: float, title: str, parts: Iterable[str]) -> str:
    """Return a whole picture. It has its own white ground, so it can be read on a dark page."""
    size = f'width="{width:g}" height="{height:g}"'
    head = (
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width:g} {height:g}" role="img" '
        'font-family="sans-serif" font-size="12" style="max-width:100%;height:auto">'
    )
    return "\n".join([head, f"<title>{escape(title)}</title>", f'<rect {size} fill="#fff"/>', *parts, "</svg>\n"])


def timeline(rows: Sequence[tuple[str, str, Sequence[Chore]]], clock: Clock) -> str:
    """Return a picture with a band for each name, colour and list of chores, unless there is too much to draw."""
    if max(len(rows), sum(len(held) for _, _, held in rows)) > MOST_DRAWN:
        return paragraph("This is too large to draw here. A report, written as .html, shows a rota of any size.")
    if not (chores := [chore for _, _, held in rows for chore in held]):
        return ""
    first, last = min(chore.start for chore in chores), max(chore.end for chore in chores)
    left, top = _NAMES if any(name for name, _, _ in rows) else 8, 24
    parts = [
        f'<text x="{left}" y="15" fill="#555">{clock.say(first)}</text>',
        f'<text x="{left + _WIDTH}" y="15" fill="#555" text-anchor="end">{clock.say(last)}</text>',
    ]
    for name, colour, held in rows:
        bars = [Bar(chore.start - first, chore.end - first, chore.name, colour) for chore in held]
        parts.append(f'<text x="8" y="{top + 14}" fill="#000">{_cut(name, _NAMES - 12)}</text>')
        parts.append(draw_bars(bars, left, top, _WIDTH / (last - first)))
        top += LANE * (max(lanes(bars), default=0) + 1) + 4
    return svg(left + _WIDTH + 8, top, "The chores over time", parts)


def table(headings: Sequence[str], rows: Sequence[Sequence[object]], total: int | None = None) -> str:
    """Return HTML for the first rows, and say so if there are more. `total` counts those that were not passed too."""

    def line(tag: str, cells: Sequence[object]) -> str:
        return f"<tr>{''.join(f'<{tag} {_LEFT}>{escape(str(cell))}</{tag}>' for cell in cells)}</tr>"

    body, total = "".join(line("td", row) for row in rows[:MOST_ROWS]), len(rows) if total is None else total
    more = paragraph(f"The first {MOST_ROWS} of {total:,} rows.") if total > MOST_ROWS else ""
    return f"<table><thead>{line('th', headings)}</thead><tbody>{body}</tbody></table>{more}"


def paragraph(text: str) -> str:
    """Return HTML for some lines of text."""
    return f"<p>{'<br>'.join(map(escape, text.splitlines()))}</p>"


def _cut(text: str, width: float) -> str:
    room = int(width // _LETTER)
    return escape(text if len(text) <= room else text[: room - 1] + "…" if room > 2 else "")
