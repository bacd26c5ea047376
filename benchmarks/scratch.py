"""A throwaway fishdb home, so that a benchmark never touches a user's data."""

import atexit
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent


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
    """Unlike the clock's seconds, these hardly depend on what else the machine is doing."""
    megabytes: float

    def __str__(self) -> str:
        return (
            f"{self.seconds:.1f} s ({self.processor:.1f} s of processor), {self.megabytes:.0f} MB"
        )


def fishdb(*arguments: object) -> Cost:
    """Run the command as a user would."""
    command = [sys.executable, str(ROOT / "manage.py"), *map(str, arguments)]
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"Failed: {' '.join(command)}")
    return Cost(
        time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024
    )
