"""Fail unless the wheel named carries every template, static file, fixture and module."""

import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PLACES = {
    "templates": "fishdb/site/templates",
    "fixtures": "fishdb/site/fixtures",
    "fishdb": "fishdb",
    "assessment": "assessment",
    "reports": "reports",
}

expected = {
    f"{place}/{file.relative_to(ROOT / folder).as_posix()}"
    for folder, place in PLACES.items()
    for file in (ROOT / folder).rglob("*")
    if file.is_file() and "__pycache__" not in file.parts
}
with zipfile.ZipFile(sys.argv[1]) as wheel:
    missing = sorted(expected - set(wheel.namelist()))
if missing:
    sys.exit("The wheel lacks:\n  " + "\n  ".join(missing))
print(f"The wheel carries all {len(expected)} files.")
