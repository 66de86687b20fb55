"""The paper's definitions by brute force, and small inputs to try them on."""

from itertools import combinations, pairwise, permutations, product


def overlap_patterns(most):
    """Every pattern: in order of finish, each chore overlaps the last few before it, so m chores have m! patterns."""
    for m in range(most + 1):
        for starts in product(*(range(c + 1) for c in range(m))):
            yield [(start, c + 1) for c, start in enumerate(starts)]


def path(m):
    return [(c, c + 2) for c in range(m)]


def random_spans(random, m):
    """Chores in no order, with many ties."""
    longest = random.choice([2, 4, 9])
    return [(start := random.randrange(m), start + random.randint(1, longest)) for _ in range(m)]


def random_paths(random, m):
    spans, start = [], 0
    for _ in range(m):
        spans.append((start, start + 2))
        start += 1 + (random.random() < 0.1)
    return random.sample(spans, m)


def conflicts(spans):
    return [
        {d for d, (s, e) in enumerate(spans) if d != c and s < end and start < e}
        for c, (start, end) in enumerate(spans)
    ]


def is_paths(graph):
    """An interval graph has no longer cycle without a triangle."""
    return all(len(near) <= 2 and not any(near & graph[other] for other in near) for near in graph)


def feasible(graph, bundles):
    disjoint = sum(map(len, bundles)) == len(set().union(*bundles))
    return disjoint and not any(graph[chore] & bundle for bundle in bundles for chore in bundle)


def maximal(graph, bundles):
    left = set(range(len(graph))).difference(*bundles)
    return feasible(graph, bundles) and all(graph[chore] & bundle for chore in left for bundle in bundles)


def envy_free_up_to(k, bundles, costs):
    return all(
        any(cost(own - set(aside)) <= cost(other) for aside in combinations(own, min(k, len(own))))
        for (own, cost), (other, _) in permutations(zip(bundles, costs, strict=True), 2)
    )


def adjacent(schedules):
    return all(len(a - b) <= 1 >= len(b - a) for x, y in pairwise(schedules) for a, b in zip(x, y, strict=True))


def additive(row):
    return lambda bundle: sum(row[chore] for chore in bundle)


def monotone(random, m):
    """A cost that is not additive: the dearest of three sums, with a surcharge for some pairs of chores."""
    sums = [additive([random.choice([0, 0, 1, 2, 9]) for _ in range(m)]) for _ in range(3)]
    pairs = [{random.randrange(m), random.randrange(m)} for _ in range(m)]
    return lambda bundle: max(cost(bundle) for cost in sums) + 5 * sum(pair <= bundle for pair in pairs)
