"""Writes a file whole or not at all."""

import os
import secrets
from pathlib import Path

from fishdb.errors import FishdbError


def write_whole(path: Path, content: bytes) -> None:
    """An earlier file of this name survives a failure, and no half-written one is left."""
    draft = path.parent / f".fishdb-{secrets.token_hex(6)}"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("wb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(path)
    except OSError as error:
        raise FishdbError(f"Cannot write {path}: {error.strerror}.") from error
    finally:
        if draft.exists():
            draft.unlink()
