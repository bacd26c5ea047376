"""A throwaway fishdb home, so that a benchmark never touches a user's data."""

import atexit
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

ROOT = Path(__file__).resolve().parent.parent
COMMAND = [sys.executable, str(ROOT / "manage.py")]


def new_home() -> Path:
    home = Path(tempfile.mkdtemp(prefix="fishdb-benchmark-"))
    atexit.register(shutil.rmtree, home, ignore_errors=True)
    os.environ["FISHDB_HOME"] = str(home)
    os.environ.pop("DATABASE_URL", None)
    return home


def start_django() -> None:
    """Use the current home from this process."""
    import django

    os.environ["DJANGO_SETTINGS_MODULE"] = "fishdb.site.settings"
    django.setup()
    from fishdb.site.database import bring_up_to_date

    bring_up_to_date()


class Cost(NamedTuple):
    seconds: float
    processor: float
    megabytes: float

    def __str__(self) -> str:
        return (
            f"{self.seconds:.1f} s ({self.processor:.1f} s of processor), {self.megabytes:.0f} MB"
        )


def fishdb(*arguments: object) -> Cost:
    """Run the command as a user would."""
    command = [*COMMAND, *map(str, arguments)]
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"Failed: {' '.join(command)}")
    return Cost(
        time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024
    )


@contextmanager
def served() -> Iterator[str]:
    """The host and port of a server of the current home, on loopback."""
    command = [*COMMAND, "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            words = (word for line in process.stdout or () for word in line.split())
            yield urlsplit(next(word for word in words if word.startswith("http://"))).netloc
        finally:
            process.terminate()
