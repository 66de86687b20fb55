"""What `{"rule": "usual"}` stands for."""

from evenrota.model.errors import InputError
from evenrota.model.forms import Rule, Usual
from evenrota.model.problem import Problem


def stated_parts(problem: Problem, usual: Usual) -> list[Rule]:
    """Return the parts that were made hard or given a weight, as rules."""
    if not (usual.insist or usual.weights):
        return []
    raise InputError("this version has no usual rules. Remove it.", usual.where)
