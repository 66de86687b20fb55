"""Small rotas of the kinds that organisers make, dealt out by hand."""

from datetime import datetime, timedelta

from evenrota import Problem, Result, Rota

MONDAY = datetime(2027, 2, 1)
SHIFTS = {"E": ("Early", 7, 8), "L": ("Late", 13.5, 8), "N": ("Night", 21, 10.5)}
ROLES = ("Welcome", "Sound", "Reading", "Coffee")


def chore(name, title, day, hour, hours, **more):
    start = MONDAY + timedelta(days=day, hours=hour)
    end = start + timedelta(hours=hours)
    return {"id": name, "title": title, "start": start.isoformat(), "end": end.isoformat(), **more}


def judged(chores, people, held, **more):
    return Result(Problem.from_dict({"chores": chores, "people": people, **more}), Rota(held))


def ward(lines, people=None, short=(), **more):
    """`lines` is like {"Ana": "EE.N"}. The shifts are those that are held, and one more seat for each id in `short`."""
    held = [(f"{code}{day}", name) for name, line in lines.items() for day, code in enumerate(line) if code != "."]
    seats = [shift for shift, _ in held] + list(short)
    chores = [
        chore(shift, SHIFTS[shift[0]][0], int(shift[1:]), *SHIFTS[shift[0]][1:], need=seats.count(shift))
        for shift in sorted(set(seats), key=lambda shift: (int(shift[1:]), shift))
    ]
    return judged(chores, [{"id": name, **(people or {}).get(name, {})} for name in lines], held, **more)


def large_ward(**more):
    """Nine people for two weeks, with two on each shift."""
    cycle = "EELLNN..." * 3
    return ward(
        {
            name: cycle[k : k + 14]
            for k, name in enumerate(["Ana", "Ben", "Cy", "Dev", "Esi", "Flo", "Gus", "Hal", "Ivy"])
        },
        **more,
    )


def church(people=20, weeks=13, short=(), **more):
    """Sundays with four roles, which go round the people in turn."""
    names = [f"Person {k + 1}" for k in range(people)] if isinstance(people, int) else people
    chores = [chore(f"{role}{week}", role, 6 + 7 * week, 10, 1.5) for week in range(weeks) for role in ROLES]
    ids = [name if isinstance(name, str) else name["id"] for name in names]
    held = [(seat["id"], ids[k % len(ids)]) for k, seat in enumerate(chores) if seat["id"] not in short]
    return judged(chores, names, held, **more)
