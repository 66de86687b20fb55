"""The moves and the scores, in the part of Python that Numba compiles. See `runtime/kernel.py`."""
