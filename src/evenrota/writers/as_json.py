"""A result, or a problem, as JSON."""

import json
from collections.abc import Callable
from typing import Any

from evenrota.outcome.result import Result


def json_text(data: dict[str, Any], ascii_only: bool = False) -> str:
    """Return JSON with one line for each entry of a list, which is easy to edit and to compare."""

    def compact(value: Any) -> str:
        return json.dumps(value, ensure_ascii=ascii_only, allow_nan=False)

    def spread(value: Any) -> str:
        if isinstance(value, list) and value:
            return "[\n" + ",\n".join(f"    {compact(item)}" for item in value) + "\n  ]"
        return compact(value)

    return "{\n" + ",\n".join(f"  {compact(key)}: {spread(value)}" for key, value in data.items()) + "\n}\n"


def worded_dict(result: Result, worded: Callable[[str], str]) -> dict[str, Any]:
    """Return the result's JSON form, with the options that its sentences mention in a face's own words."""
    data = result.to_dict()
    seats = [seat | {key: worded(seat[key]) for key in ("why", "mend")} for seat in data["unassigned"]]
    return data | {"summary": [worded(line) for line in data["summary"]], "unassigned": seats}


def render(result: Result, worded: Callable[[str], str] = str) -> bytes:
    """Return the result's JSON."""
    return json_text(worded_dict(result, worded)).encode()
