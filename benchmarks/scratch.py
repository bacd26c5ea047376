"""A throwaway fishdb home, so that a benchmark never touches a user's data."""

import atexit
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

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


def fishdb(*arguments: object) -> tuple[float, float]:
    """Run the command as a user would. Returns its seconds and peak memory in megabytes."""
    command = [sys.executable, str(ROOT / "manage.py"), *map(str, arguments)]
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"Failed: {' '.join(command)}")
    return time.perf_counter() - start, usage.ru_maxrss / 1024
