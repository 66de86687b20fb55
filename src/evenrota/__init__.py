"""Fair rotas for chores with fixed times: `read`, `solve`, `check`, `write`.

The names in `__all__`, here and in `evenrota.theory` and `evenrota.exact`, are the interface. The rest may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from evenrota.judge.verdict import Verdict, check
    from evenrota.model.errors import EvenrotaError, InputError, InputWarning, NoRotaError
    from evenrota.model.problem import Problem
    from evenrota.model.rota import Rota
    from evenrota.outcome.explanation import explain
    from evenrota.outcome.result import Result
    from evenrota.readers import read, read_kept, read_rota
    from evenrota.solving.solve import solve
    from evenrota.solving.suggesting import suggestions
    from evenrota.solving.swapping import swaps
    from evenrota.writers import write

__version__ = "0.1.0"
__all__ = [
    "EvenrotaError",
    "InputError",
    "InputWarning",
    "NoRotaError",
    "Problem",
    "Result",
    "Rota",
    "Verdict",
    "check",
    "explain",
    "read",
    "read_kept",
    "read_rota",
    "solve",
    "suggestions",
    "swaps",
    "write",
]

_HOMES = {
    "judge.verdict": ("Verdict", "check"),
    "model.errors": ("EvenrotaError", "InputError", "InputWarning", "NoRotaError"),
    "model.problem": ("Problem",),
    "model.rota": ("Rota",),
    "outcome.explanation": ("explain",),
    "solving.suggesting": ("suggestions",),
    "solving.swapping": ("swaps",),
    "outcome.result": ("Result",),
    "readers": ("read", "read_kept", "read_rota"),
    "solving.solve": ("solve",),
    "writers": ("write",),
}


def __getattr__(name: str) -> Any:
    """Load each part when it is first used, so that `evenrota --help` is quick."""
    for home, names in _HOMES.items():
        if name in names:
            globals()[name] = getattr(import_module(f"{__name__}.{home}"), name)
            return globals()[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
