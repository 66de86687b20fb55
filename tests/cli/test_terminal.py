"""Tables line up, on a terminal and in a pipe."""

import sys

import pytest

from evenrota.cli.terminal import say_table


@pytest.mark.parametrize("terminal", [False, True])
def test_wide_letters_numbers_and_short_rows_line_up(capsys, monkeypatch, terminal):
    monkeypatch.setenv("TERM", "dumb")
    monkeypatch.setattr(sys.stdout, "isatty", lambda: terminal)
    say_table(("Who", "Load", "Near"), [("山田太郎", "5", "[b]x"), ("… more",), ("A\nB", "12345", "y")], ["Load"])
    assert capsys.readouterr().out.splitlines() == [
        "",
        "Who        Load  Near",
        "山田太郎      5  [b]x",
        "… more",
        "A B       12345  y",
    ]
