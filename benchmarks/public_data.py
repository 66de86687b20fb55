"""The OR-Library's personnel task scheduling instances, as problems."""

import re

from evenrota import Problem


def read_ptask(path):
    """Read `Jobs = m`, m spans, `Qualifications = n` and the tasks that each worker may do."""
    _, jobs, workers = re.split(r"(?:Jobs|Qualifications) *= *\d+", path.read_text())
    times = [int(word) for word in jobs.split()]
    ids = [str(c) for c in range(len(times) // 2)]
    able = [set(line.split(":")[1].split()) for line in workers.strip().splitlines()]
    return Problem.from_dict(
        {
            "chores": [{"id": c, "start": s, "end": e} for c, s, e in zip(ids, times[::2], times[1::2], strict=True)],
            "people": [{"id": f"w{p}", "never": [c for c in ids if c not in mine]} for p, mine in enumerate(able)],
        }
    )
