"""Everything that the kernels read and write. Chores are numbered in order of their start."""

from collections.abc import MutableSequence, Sequence
from typing import NamedTuple, TypeAlias

from evenrota.search.books import NONE, Account, Balance, Entry, Limit, Spacing, Streak, Tidiness, Track
from evenrota.search.runtime.record import Record
from evenrota.search.settings import FULL_REGARD, Stage

Row: TypeAlias = MutableSequence[int]
Reals: TypeAlias = MutableSequence[float]
Table: TypeAlias = Sequence[Row]

NOBODY = -1
LONG_AGO = -(2**61)
ELIGIBLE, KEPT, PINNED, BLOCKED = 1, 2, 4, 8
"""The bits of `State.rights`. An earlier rota blocks a chore that comes too soon after it, but excuses no envy."""
IDLE, BUILD, LOAD, RESUME, COVER, ANNEAL, TRIM, GATHER, REVIEW = range(9)
"""The tasks that the kernels can be given."""


class Shape(Record):
    """What kind of problem it is. Kernels skip the work that it does not call for."""

    people: int
    levels: int  # Of importance.
    bound: int  # A cover that no rota passes.
    identical: bool  # Everyone has the same costs.
    wide: bool  # Costs need 64 bits.
    overloaded: bool  # At some time there are more seats than people.
    spare: float  # How many people are free when a chore starts, on average.
    has_rights: bool
    has_past: bool
    has_extras: bool
    ruled: bool  # There is any rule or wish besides rest.
    limited: bool  # There is a hard total, or a limit on unbroken work.
    tangled: bool  # There is any other hard rule. Only trying a chore shows whether it fits.
    linked: bool  # A hard rule ties what one person may take to another's list.
    days: int
    day_length: int  # In ticks, or a few chores' length where times are plain numbers.
    longest_stretch: int  # Of unbroken work, or 0.
    shortest_break: int
    stretch_weight: float
    greed: float  # How far the first pass follows tastes rather than loads.
    mean_share: float
    mean_effort: float
    least_effort: int


class Chore(Record):
    start: int
    end: int  # With the rest that follows.
    origin: int  # Its place in the problem.
    need: int
    held: int = 0
    first_slot: int
    last_slot: int
    open_at: int = NONE  # Its place in `State.open`.
    level: int = 0  # Higher is more important.
    effort: int
    changed: int = 0  # The `Walk.edition` in which its holders last changed.
    room: int  # Its need and its extra seats, less the empty ones that another circle has.
    finish: int  # Without the rest.
    day: int = 0
    first_entry: int = 0
    last_entry: int = 0
    stake: int = 0  # The cost of taking it from whoever is to keep it.
    again: int = NONE  # The next chore with its title that one person could also hold.
    ahead: int = NONE  # The next chore in its place.
    behind: int = NONE  # The one before.


class Contest(Record):
    """What the first pass and the cover stage note of a chore."""

    reach: int  # The first chore that starts after it ends.
    quota: int  # How many of its seats the first pass deals.
    depth: int = 0  # How many dealt seats are running when it starts.
    weight: int = 1  # Rises while it stands open, so that it is ejected less.
    left_by: int = NOBODY
    left_at: int = 0


class Slot(Record):
    """A needed seat. It tells who holds a chore. Holders of extra seats are only in the lists."""

    chore: int
    holder: int = NOBODY
    keeper: int = NOBODY  # Who held it in the rota to keep.


class Person(Record):
    count: int = 0
    effort: int = 0
    dirty: bool = False  # Their list may differ from the best rota's.
    # Envy.
    own: int = 0
    worst: int = 0
    saved_worst: int = 0
    touched: bool = False  # By the move being scored.
    stale: bool = False  # Their worst chore has just left.
    regard: int = FULL_REGARD  # Weighs envy toward them.
    per_chore: float  # Turns their envy into average chores.
    # Evenness, in effort per share.
    per_share: float
    levelled: bool  # Compared with the others. Someone who cannot reach them is held between the next two instead.
    floor: float = 0.0
    ceiling: float = 0.0
    # Rules.
    first_track: int = 0
    last_track: int = 0
    first_spacing: int = 0
    last_spacing: int = 0
    first_tidiness: int = 0
    last_tidiness: int = 0
    past_start: int = LONG_AGO  # The last unbroken stretch of an earlier rota.
    past_finish: int = LONG_AGO


class Payer(Record):
    """A person, or all of them together, as the breaker of hard rules."""

    fine: float = 0.0  # For each unit outside. It rises while they break a rule, and falls while they do not.
    at_best: int = 0  # How far outside they are in the best rota.


class Score(Record):
    """How good a rota is, but for what the tally holds."""

    covered: int = 0
    worth: int = 0  # The cover, weighed by importance.
    extras: int = 0
    dislike: int = 0
    changes: int = 0
    strain: float = 0.0  # All envy, in average chores.
    firm: float = 0.0  # The envy that EF1 where possible does not excuse.
    uneven: float = 0.0  # Effort outside the slack, in average chores.
    heaviest: int = 0  # Who is furthest above it.
    lightest: int = 0
    tier: int = 0


class Handover(Record):
    """A planned change. Either person may be NOBODY."""

    chore: int
    source: int
    target: int


class Change(Record):
    """A change that has been made to a list."""

    chore: int
    person: int
    sign: int


class Move(Record):
    """The move being tried: how much of each scratch array it uses, and what it has done to the rules."""

    planned: int = 0
    logged: int = 0
    journaled: int = 0
    touched: int = 0
    charged: float = 0.0  # The energy that rules have added.
    worsened: int = 0  # A bit for each hard aim in which some rule went further outside.


class Walk(Record):
    """Where the search stands."""

    random: int
    moves: int = 0
    cursor: int = 0  # A slot.
    opened: int  # How many chores have an open seat.
    dirtied: int = 0
    edition: int = 1  # Rises with each best rota.
    best_at: int = 0  # The move of the last real progress.
    milestone: float = 0.0  # What was left to mend then.
    done: bool = False


class State(NamedTuple):
    """NumPy arrays when compiled; lists and objects when not."""

    shape: Shape
    stage: Stage
    walk: Walk
    noise: Sequence[float]  # Quantiles of the exponential distribution. A table is the same on every machine.
    # The problem.
    chores: Sequence[Chore]
    people: Sequence[Person]
    costs: Table  # `[origin][person]`. This or the next is empty, so that one compiled version serves both widths.
    wide_costs: Table
    rights: Table  # `[origin][person]`
    share: Row
    to_price: Reals  # Turns each person's cost into dislike.
    past: Sequence[Table]  # `[k][j][i]`: the four parts of a `Past`.
    given: Sequence[Change]  # The pins, and then what is to be kept.
    # The rota, and the best one so far.
    lists: Table  # `[person]`: their chores, rising.
    slots: Sequence[Slot]
    open: Row
    covered: Row  # Needed seats held, by level.
    now: Score
    best_lists: Table
    best_counts: Row
    best_covered: Row
    best_aims: Row
    best: Score
    dirty: Row
    # Envy.
    loads: Table  # `[j][i]`: what j's list would cost i. A row is contiguous, so that moving a chore vectorises.
    reduced: Row  # Each person's own cost without their worst chore.
    envy: Row  # Each person's excess, summed over the others.
    saved_envy: Row
    firm_pairs: Table  # `[j][i]`: the excess that EF1 where possible does not excuse.
    firm: Row
    # Rules (books.py).
    tally: Row
    payers: Sequence[Payer]
    entries: Sequence[Entry]
    teams: Table
    accounts: Sequence[Account]
    limits: Sequence[Limit]
    balances: Sequence[Balance]
    tracks: Sequence[Track]
    streaks: Sequence[Streak]
    spacings: Sequence[Spacing]
    tidiness: Sequence[Tidiness]
    sides: Table
    codes: Table
    tolls: Table  # `[origin][person]`: penalty that depends on nothing else that they hold.
    nudges: Table  # The same for comfort.
    # The move being tried.
    circle: Row  # The people whose lists it may change: everyone, unless several circles work at once.
    places: Row  # `[person]`: where they stand in the circle, or NONE.
    move: Move
    plan: Sequence[Handover]
    log: Sequence[Change]
    journal: Row  # Pairs of a cell and what it held.
    touched: Row
    # The first pass and the cover stage.
    contests: Sequence[Contest]
    by_rank: Row  # The chores, the most deserving first.
    busy_until: Row
    burdens: Reals  # Roughly what the others think of each person's list so far.
    rates: Reals  # How ill the chore in hand would suit each person.
