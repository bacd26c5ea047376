"""Importing a state's daily counts, history included, and then ten times as many.

Targets: 75,000 rows in under 30 s; ten times as many in about ten times as long, under 1 GB.
"""

import datetime
import json
import random
import sqlite3
import sys
import zipfile
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

from benchmarks.scratch import ROOT, fishdb, new_home

STATEWIDE = ROOT.parent / "shared" / "public" / "counts" / "fishcounts-statewide.zip"
Export = dict[str, Any]


def simulated() -> Iterator[Export]:
    """About the same shape: 73 series of 19 seasons of 54 days, a file a season."""
    draw = random.Random(1)
    for series in range(73):
        for year in range(2000, 2019):
            days = (datetime.date(year, 6, 1) + datetime.timedelta(day) for day in range(54))
            yield {
                "COLUMNS": ["YEAR", "COUNTDATE", "FISHCOUNT", "COUNTLOCATION", "SPECIES"],
                "DATA": [
                    [year, f"{day:%B, %d %Y}", draw.randrange(9000), f"Creek {series}", "Sockeye"]
                    for day in days
                ],
            }


def exports(path: Path) -> Iterator[Export]:
    if not path.exists():
        yield from simulated()
        return
    with zipfile.ZipFile(path) as archive:
        yield from (json.loads(archive.read(name)) for name in archive.namelist())


def write_copies(source: Path, out: Path, copies: int) -> None:
    """Each copy's sites are renamed, so that all its rows are new."""
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for copy in range(copies):
            for number, export in enumerate(exports(source)):
                for row in export["DATA"]:
                    row[export["COLUMNS"].index("COUNTLOCATION")] += f" {copy}"
                archive.writestr(f"{copy}-{number}.json", json.dumps(export))


def main() -> None:
    source = Path(sys.argv[1]) if len(sys.argv) > 1 else STATEWIDE
    print(source.name if source.exists() else "Simulated counts")
    for copies in (1, 10):
        home = new_home()
        fishdb("undo")  # Sets up the home, which is no part of an import's time.
        write_copies(source, home / "counts.zip", copies)
        cost = fishdb("import", "counts", home / "counts.zip", "--create")
        with closing(sqlite3.connect(next(home.glob("*.sqlite3")))) as database:
            (days,) = database.execute(
                "SELECT count(*) FROM fishdb_historicaldailycount"
            ).fetchone()
        print(f"{days:,} days with history: {cost}")


if __name__ == "__main__":
    main()
