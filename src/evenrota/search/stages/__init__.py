"""The search's plan: one stage for each aim, in their order. `Search` is the only way in."""

from evenrota.search.driver import Progress
from evenrota.search.stages.search import Search

__all__ = ["Progress", "Search"]
