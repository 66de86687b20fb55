"""A feed's events keep their UIDs, change only when the rota does, and are called off rather than dropped."""

import io
import re
import zipfile

from icalendar import Calendar

from tests.web.running import CHORES, ok
from tests.web.test_publishing import feed, offer


def events(text):
    return {str(event["summary"]): event for event in Calendar.from_ical(text).walk("VEVENT")}


def marks(text):
    return {title: (event["uid"], event["sequence"], event["dtstamp"].dt) for title, event in events(text).items()}


def republish(rota, **form):
    ok(rota.post("/chores", "/chores", **form))
    ok(rota.post("/publish", unfair="yes"))


def test_a_feed_is_the_same_until_an_event_changes_and_then_only_that_one_is_revised(client, published, set_time):
    first = feed(client, published, "Ana")
    set_time("2026-02-01")
    assert feed(client, published, "Ana") == first
    republish(published, title="Another name")
    assert "NAME:Another name: Ana" in feed(client, published, "Ana")
    assert marks(feed(client, published, "Ana")) == marks(first)
    seen = [marks(first)]
    for hour in (8, 9):  # Within one second.
        republish(published, typed=CHORES.replace("06,10:00", f"06,{hour}:00"))
        seen.append(marks(feed(client, published, "Ana")))
    assert seen[0]["Bar"] == seen[2]["Bar"] and seen[0]["Open"][0] == seen[2]["Open"][0]
    assert seen[0]["Open"][1] < seen[1]["Open"][1] < seen[2]["Open"][1]


def test_a_uid_survives_a_file_whose_ids_have_changed(client, published):
    before = events(feed(client, published, "Ana"))["Open"]
    changed = CHORES.replace("open,Open,2027-03-06,10:00", "first,Open,2027-03-06,09:00")
    ok(published.post("/chores", "/chores", typed=changed))
    ok(published.post("/move", chore="first", target="Ana"))
    ok(published.post("/publish", unfair="yes"))
    after = events(feed(client, published, "Ana"))
    assert list(after) == ["Open", "Bar"]
    assert (after["Open"]["uid"], after["Open"]["dtstart"].dt.hour) == (before["uid"], 9)

    ok(published.post("/chores", "/chores", typed=changed + "open,Lock,2027-03-07,21:00,22:00\n"))
    ok(published.post("/move", chore="open", target="Ana"))
    ok(published.post("/publish", unfair="yes"))
    assert len({event["uid"] for event in events(feed(client, published, "Ana")).values()}) == 3


def test_what_is_swapped_or_removed_stays_called_off_until_it_returns(client, published):
    before = events(feed(client, published, "Ana"))
    ok(client.post(offer(client, published, "Ana", "open", "Kit", "cook")))
    republish(published, typed=re.sub("bar,.*\n", "", CHORES))
    republish(published, title="Later")
    after = events(feed(client, published, "Ana"))
    for then, now in (("Open", "No longer yours: Open"), ("Bar", "Called off: Bar")):
        assert after[now]["status"] == "CANCELLED" and after[now]["sequence"] > before[then]["sequence"]
        assert (after[now]["uid"], after[now]["dtstart"]) == (before[then]["uid"], before[then]["dtstart"])
    assert events(published.get("/download/published/rota.ics").text)["Called off: Bar"]["status"] == "CANCELLED"

    ok(published.post("/move", chore="open", source="Kit", target="Ana"))
    ok(published.post("/publish", unfair="yes"))
    back = events(feed(client, published, "Ana"))["Open"]
    assert (back["uid"], back["status"]) == (before["Open"]["uid"], "CONFIRMED")
    assert back["sequence"] > after["No longer yours: Open"]["sequence"]


def test_chores_that_were_done_are_not_called_off_when_the_file_moves_on(client, published, set_time):
    set_time("2027-03-07T00:30")
    republish(published, typed=re.sub(".*03-06.*\n", "", CHORES))
    assert list(events(feed(client, published, "Ben"))) == ["Till"]


def test_the_archive_calls_off_the_chores_of_someone_who_was_removed(published):
    ok(published.post(f"/people/{published.ids()['Ben']}/remove", "/people"))
    ok(published.post("/publish", unfair="yes"))
    archive = zipfile.ZipFile(io.BytesIO(published.get("/download/published/calendars.zip").content))
    assert [event["status"] for event in events(archive.read("Ben.ics")).values()] == ["CANCELLED"] * 2


def test_head_answers_as_get_does(client, published):
    path = re.search(r"/feed/\w+/rota.ics", client.get(published.links()["Ana"]).text)[0]
    head, get = ok(client.head(path)), client.get(path)
    assert (head.headers, head.content) == (get.headers, b"")
    assert head.headers["content-type"] == "text/calendar; charset=utf-8"
    assert client.head("/feed/none/rota.ics").status_code == 404


def test_text_reads_back_unchanged_from_every_calendar(client, published):
    title = r"A\North; B\n 50%2C"
    republish(published, title=title, typed=CHORES.replace("Bar", f'"{title}"'))
    archive = zipfile.ZipFile(io.BytesIO(published.get("/download/published/calendars.zip").content))
    assert title in events(feed(client, published, "Ana")) and title in events(archive.read("Ana.ics"))
    assert f"{title}: Ana" in events(published.get("/download/published/rota.ics").content)
