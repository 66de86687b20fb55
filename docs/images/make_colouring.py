"""Draw colouring.svg, beside this file: every schedule of the three-phase sequence on eight chores."""

from pathlib import Path

from evenrota.theory import draw, three_phase_sequence

SPANS = [(0, 1), (0, 2), (1, 3), (3, 4), (1, 5), (2, 6), (6, 7), (5, 8)]

if __name__ == "__main__":
    draw(SPANS, three_phase_sequence(SPANS)).save(Path(__file__).with_name("colouring.svg"))
