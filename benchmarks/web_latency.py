"""200 people save answers at once during a solve (docs/hosting.md): `python -m benchmarks.web_latency`."""

import statistics
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor

from tests.web.running import answer, crowd, ok, serving

PEOPLE, ANSWERS, CHORES = 200, 5, 6000


def show(label, times):
    median, slow = statistics.median(times), statistics.quantiles(times, n=20)[-1]
    print(f"{label}: median {1000 * median:.0f} ms, 95% {1000 * slow:.0f} ms, slowest {1000 * max(times):.0f} ms")


def main():
    wanted = {f"P{p}": [f"c{p * ANSWERS + k}" for k in range(ANSWERS)] for p in range(PEOPLE)}
    with tempfile.TemporaryDirectory() as folder:
        with serving(folder) as server:
            rota = crowd(server, PEOPLE, CHORES)
            links, together = rota.links(), threading.Barrier(PEOPLE)
            ok(rota.post("/solve"))
            for _ in range(1200):  # Wait for the search itself, past any compile.
                if rota.get("/progress").json().get("fraction", 0) is not None:
                    break
                time.sleep(0.1)
            show("One person", answer(server.origin, links["P0"], wanted["P0"] * 10, threading.Barrier(1)))
            with ThreadPoolExecutor(PEOPLE) as pool:
                each = pool.map(lambda name: answer(server.origin, links[name], wanted[name], together), wanted)
                show(f"{PEOPLE} at once", [seconds for times in each for seconds in times])
            assert rota.running(), "the solve ended before the answers did"
            server.stop(kill=True)
        with serving(folder) as server:
            rota.client = server.client
            kept = {person["id"]: sorted(person.get("never", ())) for person in rota.problem()["people"]}
    lost = sum(len(set(chores) - set(kept[name])) for name, chores in wanted.items())
    print(f"Lost after kill -9 and a restart: {lost} of {PEOPLE * ANSWERS}")
    assert not lost


if __name__ == "__main__":
    main()
