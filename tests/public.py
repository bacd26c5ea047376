"""Real files from salmon offices. Most have no licence, so they are not part of the project."""

from pathlib import Path

import pytest

PUBLIC = Path(__file__).resolve().parents[2] / "shared" / "public"


def public_file(name):
    """The path of a file such as "counts/george-weir-daily.csv". Skips the test without it."""
    if not (path := PUBLIC / name).exists():
        pytest.skip(f"The public data file {name} is not in {PUBLIC}.")
    return path
