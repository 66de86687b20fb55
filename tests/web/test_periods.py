"""The next period takes over people, links, rules and standing answers, and fairness runs on."""

from datetime import date

import pytest

from evenrota.web.planning import drafts
from evenrota.web.planning.periods import following
from evenrota.web.storage.records import Draft
from tests.web.running import SUNDAYS, ok, words
from tests.web.test_publishing import feed

FEBRUARY = {"first": "2027-02-01", "last": "2027-02-28"}


def publish(client, rota, *names):
    """Deal the chores out to these people in turn, and publish that."""
    chores = sorted(rota.problem()["chores"], key=lambda chore: chore["start"])
    seats = tuple((chore["id"], names[c % len(names)]) for c, chore in enumerate(chores))
    with client.database.transaction() as sql:
        number, seen = sql.execute("SELECT id, draft_version FROM rotas WHERE key = ?", (rota.path[6:],)).fetchone()
        drafts.push(sql, number, seen, Draft(seats))
    ok(rota.post("/publish", unfair="yes"))
    return seats


def next_of(rota, **form):
    return rota.at(ok(rota.post("/next", **form)).json()["go"])


@pytest.mark.parametrize(
    ("period", "expected"),
    [
        ("2027-01-01 2027-03-31", "2027-04-01 2027-06-30"),
        ("2027-12-01 2027-12-31", "2028-01-01 2028-01-31"),
        ("2027-01-03 2027-03-28", "2027-04-04 2027-06-27"),
        ("2027-03-01 2027-03-28", "2027-03-29 2027-04-25"),
    ],
)
def test_the_dates_on_offer_follow_in_months_or_in_weeks(period, expected):
    assert " ".join(map(str, following(*map(date.fromisoformat, period.split())))) == expected


def test_what_stands_is_carried_over_and_what_is_about_old_dates_is_not(client, start):
    rota = start(names="Ana, Ben, Kit, Dev", **SUNDAYS)
    ana = rota.links()["Ana"]
    ok(rota.table(Ben={"unavailable": "17 Jan; 14 Feb", "share": "0.5", "email": "ben@example.org"}))
    ok(rota.post("/sentences", "/rules", rule="apart", people=["Ana", "Ben"]))
    ok(rota.post(f"/people/{rota.ids()['Dev']}/remove", "/people"))
    for topic, word in (("title:sound", "never"), ("when:2027-01-10", "never")):
        ok(client.post(f"{ana}/mark", data={"topic": topic, "word": word}))
    rota.solve()
    ok(rota.post("/publish"))
    before = rota.problem("published")
    later = next_of(rota, **FEBRUARY)
    problem = later.problem()
    assert later.links() == rota.links() and later.shared("group") == rota.shared("group")
    assert (len(problem["chores"]), problem["rules"], len(problem["history"])) == (8, before["rules"], 1)
    assert problem["people"][0]["never"] == [chore["id"] for chore in problem["chores"] if chore["title"] == "Sound"]
    assert 'value="14 Feb"' in later.get("/people").text and "ben@example.org" in later.get("/people").text
    assert "0 of 3 have answered" in words(later.get("/invite")) and "gone" not in words(later.get("/people"))
    assert rota.problem("published") == before and rota.post("/next", **FEBRUARY).status_code == 409


def test_whoever_did_less_does_more_next_time_even_after_a_late_change(client, start):
    rota = start(**SUNDAYS)
    seats = publish(client, rota, "Ana", "Ben")
    later = next_of(rota, **FEBRUARY)
    ok(client.post(f"{rota.links()['Ana']}/give-up", data={"chore": seats[0][0]}))
    assert later.problem()["history"][0]["loads"] == [[4 * 90, 5 * 90, 0]]
    later.solve()
    assert [person for _, person in later.seats()].count("Kit") == 4  # Every Sunday.


def test_one_link_and_one_feed_serve_both_periods_until_the_first_is_over(client, start, set_time):
    rota = start(**SUNDAYS)
    first = publish(client, rota, "Ana", "Ben")
    ana, later = rota.links()["Ana"], next_of(rota, **FEBRUARY)
    assert "The next rota is being made: 7 Feb – 28 Feb 2027" in words(client.get(ana))
    ok(client.post(f"{ana}/mark", data={"topic": "when:2027-02-14", "word": "avoid"}))
    publish(client, later, "Ana", "Ben")
    assert client.get(ana).text.count("data-chore") == feed(client, rota, "Ana").count("BEGIN:VEVENT") == 9
    assert "Sun 3 Jan" in client.get(later.shared("view")).text
    ok(client.post(f"{ana}/give-up?period=1", data={"chore": first[0][0]}))
    assert len(rota.seats("published")) == 9
    set_time("2027-02-02")
    assert client.get(ana).text.count("data-chore") == 4 and "Sun 7 Feb" in client.get(later.shared("view")).text

    ok(later.post(f"/people/{later.ids()['Ana']}/link"))
    assert client.get(ana).status_code == 404 and rota.links() == later.links()
    ok(rota.post("/delete", confirm="delete"))
    assert feed(client, later, "Ana").count("BEGIN:VEVENT") == 4 and "history" not in later.problem()


def test_weeks_on_call_are_repeated_with_their_details_at_the_same_local_time(client, start):
    weeks = "".join(f"On call,2027-03-{day:02} 09:00,2027-03-{day + 7:02} 09:00,{day},Leeds\n" for day in (8, 15))
    rota = start(typed=f"Title,Start,End,Effort,Site\n{weeks}")
    ok(rota.post("/chores", "/chores", timezone="Europe/London"))
    publish(client, rota, "Ana", "Ben")
    chores = next_of(rota, first="2027-03-22", last="2027-04-11").problem()["chores"]
    assert [
        (chore["start"][5:16], chore["end"][5:16], chore["effort"], *chore["tags"].values()) for chore in chores
    ] == [
        ("03-22T09:00", "03-29T09:00", 8, "Leeds"),
        ("03-29T09:00", "04-05T09:00", 15, "Leeds"),
        ("04-05T09:00", "04-12T09:00", 8, "Leeds"),
    ]


def test_chores_without_dates_come_again_and_those_that_do_not_come_round_are_asked_for(client, start, published):
    week = start(typed="Title,When\nBins,Mon 9:00-10:00\nShop,Wed 9:00-10:00")
    publish(client, week, "Ana")
    assert next_of(week).problem()["chores"] == week.problem()["chores"]
    assert "must begin after 7 March 2027" in words(published.post("/next", **FEBRUARY))
    later = next_of(published, first="2028-03-06", last="2028-03-07")
    assert "Choose the new period’s file" in words(later.get())
    ok(
        later.post(
            "/chores", "/chores", files={"chores": ("new.csv", "Title,Date,Start,End\nBar,2028-03-06,9:00,10:00")}
        )
    )
    assert later.links() == published.links() and len(later.problem()["history"]) == 1
