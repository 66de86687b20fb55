"""Replace a file all at once, or not at all."""

import os
import secrets
import shutil
from pathlib import Path

from evenrota.model.errors import InputError


def check_writable(path: Path) -> None:
    """Refuse a path that is a folder, or whose folder is missing."""
    try:
        if path.is_dir():
            raise InputError("this is a folder. Give the name of a file.", str(path))
        if not path.parent.is_dir():
            raise InputError(f'there is no folder "{path.parent}". Create it, or write elsewhere.', str(path))
    except OSError as error:
        raise _unwritable(path, error) from None


def replace_file(path: Path, content: bytes) -> None:
    """Write beside the file, flush, and rename over it. A link is followed and permissions are kept."""
    target = path.resolve()
    draft = target.with_name(f".evenrota-{secrets.token_hex(6)}.tmp")
    try:
        try:
            with draft.open("xb") as file:
                if target.exists():
                    shutil.copymode(target, draft)
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise _unwritable(path, error) from None


def _unwritable(path: Path, error: OSError) -> InputError:
    reason = (error.strerror or "unknown error").lower()
    return InputError(f"it cannot be written ({reason}). Close it if it is open, or write elsewhere.", str(path))
