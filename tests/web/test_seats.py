"""Seats change hands one at a time: by the organiser, who is told who could take each, and by people themselves."""

import re

from tests.web.conftest import FAIR
from tests.web.running import ok, words
from tests.web.test_publishing import feed, offer


def test_a_seat_lists_who_could_take_it_best_first_and_why_the_others_cannot(client, drafted):
    rota = drafted()
    ok(rota.table({"name": "Dev"}, {"name": "Esi"}, {"name": "Fay"}, {"name": "Gil", "unavailable": "Saturday"}))
    ok(rota.table(Kit={"max_chores": "2"}))
    for name, word in (("Dev", "avoid"), ("Fay", "never")):
        ok(client.post(f"{rota.links()[name]}/mark", data={"topic": "chore:bar", "word": word}))
    able, unable = ok(rota.get("/seat?chore=bar&source=Ana")).text.split('id="unable"')
    assert re.findall(r'name="target" value="(\w+)"', able.split('id="exchanges"')[0]) == ["Esi", "Dev"]
    reasons = dict(re.findall(r"<bdi>(\w+)</bdi></b> <small>(.*?)</small>", unable))
    assert reasons.pop("Ben").startswith("Is on &#34;Door") and "at most 2" in reasons.pop("Kit")
    assert reasons == {"Fay": "Has said they can’t", "Gil": "Is unavailable then"}


def test_an_exchange_is_one_step(drafted):
    rota = drafted()
    back, other = re.search(
        r'(?s)name="back" value="(\w+)".*?name="target" value="(\w+)"', rota.get("/seat?chore=open&source=Ana").text
    ).groups()
    assert "Fair" in words(rota.post("/move", chore="open", source="Ana", target=other, back=back))
    assert rota.seats() - set(FAIR) == {("open", other), (back, "Ana")}
    ok(rota.post("/undo"))
    assert rota.seats() == set(FAIR)


def test_a_seat_that_is_given_up_goes_to_the_first_who_may_take_it(client, published):
    links = published.links()
    ok(client.post(f"{links['Ana']}/give-up", data={"chore": "bar"}))
    assert "No longer yours: Bar" in feed(client, published, "Ana")
    assert published.problem()["people"][0]["never"] == ["bar"]
    assert ["Take it" in client.get(link).text for link in links.values()] == [True, False, True]
    takes = [client.post(f"{links[name]}/take", data={"chore": "bar"}).status_code for name in ("Ben", "Kit", "Ana")]
    assert takes == [409, 200, 409]  # Ben is on the door then.
    assert published.seats("published") - set(FAIR) == {("bar", "Kit")}
    assert "SUMMARY:Bar" in feed(client, published, "Kit")
    assert re.search(r'Ana gave up "Bar".* Kit took "Bar"', words(published.get()))


def test_an_open_seat_does_not_stop_others_from_swapping(client, published):
    ok(client.post(f"{published.links()['Ana']}/give-up", data={"chore": "bar"}))
    ok(client.post(offer(client, published, "Ben", "till", "Kit", "close")))


def test_an_older_draft_cannot_quietly_undo_a_seat_given_up_or_taken(client, published):
    links = published.links()
    ok(published.post("/pin", chore="door", source="Ben", pin="yes"))
    ok(client.post(f"{links['Ana']}/give-up", data={"chore": "bar"}))
    assert "breaks a rule" in words(published.post("/publish", unfair="yes", undo_swaps="yes"))
    ok(client.post(f"{links['Kit']}/take", data={"chore": "bar"}))
    ok(published.post("/swaps"))
    ok(published.post("/publish", unfair="yes"))
    assert ("bar", "Kit") in published.seats("published")


def test_nobody_leaves_a_seat_that_is_pinned_begun_or_needed_for_a_rule(client, drafted, set_time):
    rota = drafted()
    ok(rota.post("/sentences", "/rules", rule="min shifts", value="2", whom="some", people=["Kit"]))
    ok(rota.post("/pin", chore="till", source="Ben", pin="yes"))
    ok(rota.post("/publish"))
    set_time("2027-03-07")
    for name, chore, why in (("Ben", "till", "kept this one"), ("Ana", "open", "has begun"), ("Kit", "cook", "break")):
        assert why in words(client.post(f"{rota.links()[name]}/give-up", data={"chore": chore}))
    assert rota.seats("published") == set(FAIR)
