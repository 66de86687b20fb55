"""Opens a file and decides, in this one place, what kind of file it is."""

import json
import os
import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

from evenrota.model.errors import InputError, did_you_mean
from evenrota.readers.decoding import decode
from evenrota.readers.sheets import Sheet, sheet_from_text

FilePath: TypeAlias = str | os.PathLike[str]

MAX_BYTES = 200_000_000
MAX_DEPTH = 50
_NOT_TABLES = (
    (rb"PK\x03\x04|\xd0\xcf\x11\xe0", "a workbook or an archive"),
    (rb"%PDF", "a PDF"),
    (rb"BEGIN:VCALENDAR", "a calendar"),
    (rb"<\?xml|<!DOCTYPE|<html|<schedule", "XML or a web page"),
)


@dataclass(frozen=True)
class Json:
    """A parsed JSON file."""

    name: str
    data: Any


def open_source(path: FilePath, notes: list[str]) -> Sheet | Json:
    """Return what a file holds, going by its content first and its extension second."""
    name = os.fspath(path)
    data = _contents(name)
    for signature, kind in _NOT_TABLES:
        if re.match(rb"(?:\xef\xbb\xbf)?\s*(?:" + signature + rb")", data[:200], re.IGNORECASE):
            raise InputError(f'this is {kind}, not a table in text. Save the table as "CSV UTF-8".', name)
    text = decode(data, name, notes)
    if not text.strip():
        raise InputError("the file is empty. Check that it was saved, and that it is the one you meant.", name)
    if name.lower().endswith(".json") or re.match(r'\s*(\{\s*["}]|\[\s*[{"])', text):
        return Json(name, _parse_json(text, name))
    return sheet_from_text(text, name)


def _contents(name: str) -> bytes:
    path = Path(name)
    try:
        with path.open("rb") as file:
            data = bytearray()
            while len(data) <= MAX_BYTES and (block := file.read(1 << 20)):
                data += block
    except FileNotFoundError:
        near = did_you_mean(path.name, (other.name for other in path.parent.glob("*")))
        raise InputError(f"there is no such file.{near} Check the name and the folder.", name) from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"this cannot be read ({reason}). Name a file that you can open.", name) from None
    if len(data) > MAX_BYTES:
        raise InputError(f"the file is past the limit of {MAX_BYTES // 10**6} MB. Split it.", name)
    return bytes(data)


def _parse_json(text: str, name: str) -> Any:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        record = dict(pairs)
        if len(record) < len(pairs):
            key = Counter(key for key, _ in pairs).most_common(1)[0][0]
            raise InputError(f"the key {key!r:.60} stands twice in one object. Remove one.", _repeat_place(text, name))
        return record

    _check_depth(text, name)
    try:
        return json.loads(text, object_pairs_hook=without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(
            f"this is not valid JSON ({error.msg.removesuffix(' at')}). Check the commas, quotes and brackets here.",
            _place(text, error.pos, name),
        ) from None
    except InputError:
        raise
    except ValueError:
        raise InputError("a number has thousands of digits. Shorten it.", name) from None


_STRING = r'"(?:[^"\\]++|\\.)*+"?'


def _check_depth(text: str, name: str) -> None:
    depth = 0
    for found in re.finditer(rf'(?:[^"\[\]{{}}]++|{_STRING})*+(?:([\[{{])|[\]}}]|\Z)', text, re.DOTALL):
        depth += 1 if found[1] else -1
        if depth > MAX_DEPTH:
            raise InputError(
                f"brackets are nested more than {MAX_DEPTH} deep, the limit. Check that this is the right file.",
                _place(text, found.end() - 1, name),
            )


def _repeat_place(text: str, name: str) -> str:
    """Find the key that the parser stopped at: the first repeat in the first object to close with one."""
    open_objects: list[tuple[set[str], list[int]]] = []
    for found in re.finditer(rf"({_STRING})(\s*:)?|[{{}}]", text):
        if found[0] == "{":
            open_objects.append((set(), []))
        elif found[0] == "}" and (repeats := open_objects.pop()[1]):
            return _place(text, repeats[0], name)
        elif found[2]:
            keys, repeats = open_objects[-1]
            if (key := json.loads(found[1])) in keys:
                repeats.append(found.start())
            keys.add(key)
    return name


def _place(text: str, offset: int, name: str) -> str:
    line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
    return f"{name}, line {line}, column {column}"
