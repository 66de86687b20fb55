"""The group's link hands each name out once, and neither it nor the read-only link tells anything private."""

import re
from concurrent.futures import ThreadPoolExecutor

from evenrota.web.http.guard import Allowance
from tests.web.running import ok, words


def test_of_many_who_pick_one_name_at_once_exactly_one_gets_its_link(client, start):
    rota = start()
    group, ana = rota.shared("group"), rota.ids()["Ana"]
    with ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(lambda _: client.post(group, data={"person": ana}), range(6)))
    assert sorted(answer.status_code for answer in answers) == [200] + [409] * 5
    assert [rota.links()["Ana"] in answer.text for answer in answers].count(True) == 1
    assert "Ana picked" in words(rota.get("/invite"))


def test_a_name_whose_own_link_has_been_used_cannot_be_picked(client, published):
    links, ids = published.links(), published.ids()
    ok(client.post(f"{links['Ana']}/mark", data={"topic": "chore:bar", "word": "avoid"}))
    ok(client.post(f"{links['Ben']}/give-up", data={"chore": "till"}))
    picks = [client.post(published.shared("group"), data={"person": person}).status_code for person in ids.values()]
    assert picks == [409, 409, 200]


def test_undoing_a_pick_shuts_the_picker_out_with_all_that_they_entered(client, published):
    group, ana = published.shared("group"), published.ids()["Ana"]
    link = ok(client.post(group, data={"person": ana})).json()["go"]
    feed = re.search(r"/feed/\w+/rota.ics", client.get(link).text)[0]
    ok(client.post(f"{link}/mark", data={"topic": "chore:bar", "word": "never"}))
    ok(client.post(f"{link}/email", data={"email": "wrong@example.org"}))
    ok(client.post(f"{link}/swap", data={"chore": "open", "other": "Kit", "in_return": "cook"}))
    ok(published.post(f"/people/{ana}/unclaim"))
    assert [client.get(path).status_code for path in (link, feed)] == [404, 404]
    assert published.problem()["people"][0] == {"id": "Ana"} and "wrong@" not in published.get("/people").text
    assert "offers you a swap" not in client.get(published.links()["Kit"]).text
    assert ok(client.post(group, data={"person": ana})).json()["go"] == published.links()["Ana"] != link


def test_the_shared_pages_depend_on_no_answer_address_or_draft(client, drafted):
    rota = drafted()
    ok(rota.post("/publish"))
    ana = rota.links()["Ana"]
    ok(client.post(f"{ana}/done"))
    before = [ok(client.get(rota.shared(which))).text for which in ("group", "view")]
    ok(rota.table(Ana={"email": "ana@example.org"}))
    ok(client.post(f"{ana}/mark", data={"topic": "chore:cook", "word": "avoid"}))
    ok(rota.post("/publish"))
    ok(rota.post("/move", chore="open", source="Ana", target="Kit"))
    assert [client.get(rota.shared(which)).text for which in ("group", "view")] == before
    assert not re.search(r"/(me|rota|home|feed)/", "".join(before)) and "/group/" not in before[1]
    assert "ana@" not in client.get(ana).text + client.get(f"{ana}/answers").text


def test_the_groups_link_has_limits_on_size_and_rate(client, start, monkeypatch):
    rota = start()
    group, spend = rota.shared("group"), Allowance.spend

    def without_refill(allowance, name):
        allowance._rate = 0
        return spend(allowance, name)

    monkeypatch.setattr(Allowance, "spend", without_refill)
    assert client.post(group, data={"person": "1" * 1000}).status_code == 413
    assert [client.post(group, data={"person": 999}).status_code for _ in range(60)] == [404] * 59 + [429]
    ok(client.get(group))
