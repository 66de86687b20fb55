"""Run fairpyx's iterated maximum matching. This runs in fairpyx's own environment: JSON in, JSON out."""

import json
import signal
import sys
import time

import fairpyx
from memory import peak_memory


class OutOfTime(BaseException):
    """Not an Exception, which networkx would catch and report as a fault of its own."""


def give_up(*_):
    raise OutOfTime


def main():
    given = json.load(sys.stdin)
    interpreter, spans = peak_memory(), dict(enumerate(given["spans"]))
    top = max(map(max, given["costs"])) + 1
    instance = fairpyx.Instance(
        valuations={
            f"p{p}": {f"c{c}": top - cost for c, cost in enumerate(row)} for p, row in enumerate(given["costs"])
        },
        agent_capacities={f"p{p}": len(spans) for p in range(len(given["costs"]))},
        item_capacities={f"c{c}": 1 for c in spans},
        agent_conflicts={f"p{p}": {f"c{c}" for c in barred} for p, barred in enumerate(given["barred"])},
        item_conflicts={
            f"c{c}": {f"c{d}" for d, (s, e) in spans.items() if d != c and s < end and start < e}
            for c, (start, end) in spans.items()
        },
    )
    signal.signal(signal.SIGALRM, give_up)
    signal.setitimer(signal.ITIMER_REAL, given["limit"])
    began = time.perf_counter()
    try:
        found = fairpyx.divide(fairpyx.algorithms.iterated_maximum_matching, instance=instance)
        bundles = [[int(chore[1:]) for chore in found[f"p{p}"]] for p in range(len(given["costs"]))]
    except OutOfTime:
        bundles = None
    signal.setitimer(signal.ITIMER_REAL, 0)
    seconds = min(given["limit"], time.perf_counter() - began)
    print(json.dumps({"bundles": bundles, "seconds": seconds, "memory": peak_memory() - interpreter}))


if __name__ == "__main__":
    main()
