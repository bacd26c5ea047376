"""Reading a demo folder into rows, one list a record type."""

import csv
from pathlib import Path
from typing import Any

from fishdb.demo.kinds import KINDS
from fishdb.errors import FishdbError

Row = dict[str, Any]
"""Field names and their values. A field that is left out takes its default."""
Rows = dict[str, list[Row]]


def read_csv(path: Path) -> list[Row]:
    if not path.exists():
        return []
    with path.open(encoding="utf-8", newline="") as stream:
        reader = csv.DictReader(stream)
        rows = []
        for row in reader:
            if None in row or None in row.values():
                raise FishdbError(f"Line {reader.line_num} of {path} does not fit its heading.")
            rows.append({column: text for column, text in row.items() if text})
    return rows


def read_folder(folder: Path) -> Rows:
    rows = {kind.name: read_csv(folder / f"{kind.name}.csv") for kind in KINDS}
    rows["daily_counts"] = _daily_counts(folder, rows)
    return rows


def _daily_counts(folder: Path, rows: Rows) -> list[Row]:
    """The fish counted, from a grid of days by years, joined to the days that have more to say."""
    days = {(row["stock"], row["site"], row["date"]): row for row in rows["daily_counts"]}
    for path in sorted(folder.glob("counts/*.csv")):
        stock = path.stem
        sites = [site["name"] for site in rows["sites"] if site["stock"] == stock]
        for line in read_csv(path):
            day, site = line.pop("day"), line.pop("site", None)
            if site is None and len(sites) != 1:
                raise FishdbError(f"{path} needs a site column: {stock} has {len(sites)} sites.")
            site = site or sites[0]
            for year, counted in line.items():
                key = {"stock": stock, "site": site, "date": f"{year}-{day}"}
                days.setdefault((stock, site, key["date"]), key)["counted"] = counted
    return [days[key] for key in sorted(days)]
