"""Draw colouring.svg, beside this file: every schedule of the three-phase sequence on eight chores."""

from pathlib import Path

from evenrota.theory import three_phase_sequence

SPANS = [(0, 1), (0, 2), (1, 3), (3, 4), (1, 5), (2, 6), (6, 7), (5, 8)]
STYLES = {"R": ("#c0392b", "#fff"), "B": ("#1f5fa8", "#fff"), "": ("#e4e4e4", "#444")}
UNIT, LANE, MARGIN, ACROSS = 32, 24, 20, 3


def lanes():
    """Return a lane for each chore, so that overlapping chores are drawn apart."""
    lane_of = {}
    for chore in sorted(range(len(SPANS)), key=SPANS.__getitem__):
        busy = {lane for other, lane in lane_of.items() if SPANS[other][1] > SPANS[chore][0]}
        lane_of[chore] = min(set(range(len(SPANS))) - busy)
    return lane_of


def bar(x, y, width, label, letter, changed=False):
    fill, ink = STYLES[letter]
    outline = ' stroke="#000" stroke-width="3"' if changed else ""
    return (
        f'<rect x="{x}" y="{y}" width="{width}" height="{LANE - 5}" rx="3" fill="{fill}"{outline}/>'
        f'<text x="{x + width / 2}" y="{y + 14}" text-anchor="middle" fill="{ink}">{label}</text>'
    )


def draw():
    rows = [
        ["R" if chore in red else "B" if chore in blue else "" for chore in range(len(SPANS))]
        for red, blue in three_phase_sequence(SPANS)
    ]
    lane_of = lanes()
    wide, high = UNIT * max(end for _, end in SPANS) + MARGIN, LANE * (max(lane_of.values()) + 1) + 40
    parts = []
    for step, row in enumerate(rows):
        x, y = MARGIN + step % ACROSS * wide, MARGIN + step // ACROSS * high
        note = ": source" if step == 0 else ": target, the source swapped" if step == len(rows) - 1 else ""
        parts.append(f'<text x="{x}" y="{y + 10}" font-weight="bold">Schedule {step}{note}</text>')
        for chore, (start, end) in enumerate(SPANS):
            changed = step > 0 and rows[step - 1][chore] != row[chore]
            place = x + start * UNIT, y + 20 + lane_of[chore] * LANE, (end - start) * UNIT - 4
            parts.append(bar(*place, f"{chore} {row[chore]}".strip(), row[chore], changed))
    bottom = MARGIN + -(-len(rows) // ACROSS) * high
    key = [("R: first bundle", "R", False), ("B: second bundle", "B", False), ("unassigned", "", False)]
    for k, entry in enumerate([*key, ("just changed", "", True)]):
        parts.append(bar(MARGIN + 140 * k, bottom, 128, *entry))
    size = f'width="{MARGIN + ACROSS * wide}" height="{bottom + LANE + MARGIN}"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="12">'
    title = "<title>Two bundles exchange their chores through adjacent, maximal schedules</title>"
    return "\n".join([head, title, f'<rect {size} fill="#fff"/>', *parts, "</svg>\n"])


if __name__ == "__main__":
    Path(__file__).with_name("colouring.svg").write_text(draw(), encoding="utf-8")
