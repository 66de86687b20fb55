"""One command reproduces the paper's five examples, and would notice if it did not."""

from evenrota.research import examples


def test_every_claim_is_reproduced(run):
    status, out, _ = run("examples")
    assert status == 0 and out.startswith("15 of 15 claims reproduced.")


def test_another_problem_does_not_pass_for_the_papers(run, monkeypatch):
    third = examples.load_example("3-ef1-complete")
    monkeypatch.setattr(examples, "load_example", lambda name: third)
    assert run("examples")[0] == 1
