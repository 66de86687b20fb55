"""People's names as file names that work on Linux, macOS and Windows alike."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

EACH_PERSON = "{person}"
_FORBIDDEN = re.compile(r'[<>:"/\\|?*]')
_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\..*)?", re.IGNORECASE)
_MOST_BYTES = 100


def file_stems(names: Sequence[str]) -> dict[str, str]:
    """Return a stem for each name, distinct even on a disk that ignores case.

    Names that would share one each get a mark made from the name itself, not from its place in the list, so
    that a file never passes to someone else when the list is reordered.
    """
    stems = {name: _safe(name) for name in names}
    while True:
        uses = Counter(map(_on_disk, stems.values()))
        shared = [name for name, stem in stems.items() if uses[_on_disk(stem)] > 1]
        if not shared:
            return stems
        for name in shared:
            stems[name] += "-" + hashlib.sha256(name.encode(errors="backslashreplace")).hexdigest()[:6]


def _safe(name: str) -> str:
    shown = "".join(
        char if char.isprintable() else "_" for char in " ".join(unicodedata.normalize("NFC", name).split())
    )
    stem = _FORBIDDEN.sub("_", shown).encode()[:_MOST_BYTES].decode(errors="ignore").strip(". ")
    # A leading dash would be taken for a flag by whatever command is given the file next.
    return f"_{stem}" if not stem or stem.startswith("-") or _DEVICE.fullmatch(stem) else stem


def _on_disk(stem: str) -> str:
    return unicodedata.normalize("NFKD", stem.upper()).casefold()
