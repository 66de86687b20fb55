"""The generators of `evenrota.theory`, for tests, benchmarks and the hunt."""

from evenrota.theory.generate import COST_KINDS, random_arrays, random_problem, random_ruled_problem

__all__ = ["COST_KINDS", "random_arrays", "random_problem", "random_ruled_problem"]
