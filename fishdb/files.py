"""Writes a file whole or not at all."""

import os
import secrets
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from fishdb.errors import FishdbError


@contextmanager
def whole_file(path: Path, private: bool = False) -> Iterator[BinaryIO]:
    """An earlier file of this name survives a failure, and no half-written one is left."""
    try:
        # A pipe or a device, such as /dev/null, is to be written to and never replaced.
        special = path.exists() and not path.is_file()
        with path.open("wb") if special else _replacing(path.resolve(), private) as stream:
            yield stream
    except OSError as error:
        raise FishdbError(f"Cannot write {path}: {_reason(error)}.") from error


@contextmanager
def _replacing(path: Path, private: bool) -> Iterator[BinaryIO]:
    draft = path.parent / f".fishdb-{secrets.token_hex(6)}"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.touch(0o600 if private else 0o666)
        with draft.open("wb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()


def check_folder(folder: Path) -> None:
    """Makes it, so that a command can refuse one that it cannot write to before any slow work."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise FishdbError(f"Cannot write to {folder}: {_reason(error)}.") from error


def _reason(error: OSError) -> str | None:
    """Making a folder where a file lies fails with "File exists", which misleads."""
    return "Not a directory" if isinstance(error, FileExistsError) else error.strerror


def format_for(path: Path | None, endings: Mapping[str, str], default: str) -> str:
    """By the file's ending, so that text is never left in a file named as a PDF or a workbook."""
    ending = path.suffix.lower() if path else ""
    if ending and ending not in endings:
        raise FishdbError(f"End {path} in one of {', '.join(endings)}, or give --format.")
    return endings.get(ending, default)


def write_whole(path: Path, content: bytes) -> None:
    with whole_file(path) as stream:
        stream.write(content)
