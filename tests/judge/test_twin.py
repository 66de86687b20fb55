"""The judge must agree with a plain twin on every answer, and must work from the stated problem alone."""

from collections import Counter

import pytest

from tests.judge.twins import awkward_data, compare, ruled_data


@pytest.mark.parametrize(("make", "count", "rotas"), [(awkward_data, 600, 1), (ruled_data, 200, 3)])
def test_the_judge_agrees_with_its_twin(make, count, rotas):
    tally = Counter(key for seed in range(count) for key in compare(make(seed), seed, rotas))
    assert len(tally) == 13 and max(tally.values()) < count * rotas, "each answer must be seen both true and false"
