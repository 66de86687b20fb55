"""Days that pass are said in days, and hours worked in hours."""

from datetime import datetime

import pytest

from evenrota.model.clock import Clock
from evenrota.model.times.lengths import parse_length

LONDON = Clock("dates", "Europe/London")


@pytest.mark.parametrize(
    ("hours", "said"), [(11, "11 h"), (46.5, "46 h 30 min"), (62, "2 days 14 h"), (648, "27 days")]
)
def test_a_stretch_is_said_as_it_can_be_typed(hours, said):
    assert LONDON.say_stretch(int(hours * 3600)) == said and parse_length(said) == hours * 3600


@pytest.mark.parametrize(
    ("spans", "said"),
    [
        ([("03-01T09:00", "03-01T17:00")] * 81, "648 h"),
        ([("03-01", "03-28")], "27 days"),
        ([("03-28", "03-29")], "1 day"),  # The clocks go forward.
        ([("10-25", "11-01"), ("11-02T09:00", "11-02T10:30")], "7 days + 1 h 30 min"),
        ([], "0 min"),
    ],
)
def test_only_chores_of_a_day_or_more_are_counted_in_days(spans, said):
    ticks = [[LONDON.tick(datetime.fromisoformat(f"2027-{end}")) for end in span] for span in spans]
    assert LONDON.say_duty(ticks) == said


def test_plain_numbers_stay_plain():
    assert Clock().say_duty([(0, 10**6)]) == Clock().say_stretch(10**6) == "1000000"
