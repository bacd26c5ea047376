"""Tells whether the process that took a piece of work is still there to finish it."""

import datetime
import os
import socket

from django.utils import timezone

SILENCE = datetime.timedelta(minutes=2)
"""Work that has not been heard from for this long has lost its process."""


def this_process() -> str:
    return f"{socket.gethostname()}:{os.getpid()}"


def is_lost(process: str, last_heard: datetime.datetime | None) -> bool:
    return last_heard is None or last_heard <= timezone.now() - SILENCE or _is_gone(process)


def _is_gone(process: str) -> bool:
    """Known at once only on the same machine, and not on Windows, where asking would kill it."""
    host, _, pid = process.rpartition(":")
    if host != socket.gethostname() or os.name != "posix":
        return False
    try:
        os.kill(int(pid), 0)
    except ProcessLookupError:
        return True
    except PermissionError:
        pass
    return False
