"""A solve leaves alone what has begun, and the form keeps what was chosen."""

import re

import pytest

from tests.web.conftest import FAIR
from tests.web.running import ok, words

SATURDAY = set(FAIR[:3])


def without_ben(rota):
    ok(rota.post(f"/people/{rota.ids()['Ben']}/remove", "/people"))
    return rota


def chosen(rota):
    page = rota.get().text
    since = re.search(r'name="since" value="([^"]*)"', page)[1]
    return since, 'value="coverage" selected' in page, 'value="yes" checked' in page


@pytest.mark.parametrize("how", ["keep", "afresh"])
def test_chores_that_have_begun_stay_with_those_who_did_them(published, set_time, how):
    set_time("2027-03-06T21:30")
    assert "3 chores have begun" in words(without_ben(published).get())
    published.solve(how=how)
    seats = published.seats()
    assert seats >= SATURDAY and len(seats) == len(FAIR) and ("till", "Ben") not in seats
    assert chosen(published) == ("", False, False)


def test_the_present_is_told_in_the_rotas_own_zone(published, set_time):
    ok(published.post("/chores", "/chores", timezone="Asia/Tokyo"))
    set_time("2027-03-06T01:30")
    assert "1 chore has begun" in words(published.get())


def test_the_past_changes_only_on_request_and_the_request_ends_with_publishing(published, set_time):
    set_time("2027-04-01")
    assert "tick “Change the past too”" in words(without_ben(published).post("/solve", how="keep"))
    published.solve(how="keep", past_too="yes", priority="coverage")
    assert "Ben" not in dict(published.seats()).values()
    assert chosen(published) == ("", True, True)
    ok(published.post("/publish"))
    assert chosen(published) == ("", True, False)


@pytest.mark.parametrize(("now", "left"), [("2027-01-01", "7 March 2027"), ("2027-03-07T15:00", "")])
def test_choices_outlive_a_cancelled_solve_and_a_typed_time_lasts_until_it_is_past(
    published, set_time, slow_solver, now, left
):
    set_time(now)
    finish = slow_solver()
    options = {"how": "keep", "since": "7 March 2027", "priority": "coverage"}
    ok(published.post("/solve", **options))
    assert chosen(published) == ("7 March 2027", True, False)
    ok(published.post("/cancel"))
    assert chosen(published) == ("7 March 2027", True, False)
    finish('{"done": {"seats": [["open", "Ana"]], "stopped": null}}')
    published.solve(**options)
    ok(published.post("/publish", unfair="yes"))
    assert chosen(published) == (left, True, False)


def test_a_trial_with_old_dates_has_no_past(drafted, set_time):
    set_time("2030-01-01")
    assert "Change the past too" not in drafted().get().text
