"""Real daily counts, read without the database, for hiding days from."""

import csv
import datetime
import json
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import numpy as np

from assessment.stats.uncounted.gaps import DAYS, Season
from benchmarks.scratch import ROOT

Count = tuple[str, str, datetime.date, float | None]
"""River, species, date and fish. None is a day that was not fully counted."""


@cache
def _date(text: str, pattern: str) -> datetime.date:
    return datetime.datetime.strptime(text, pattern).date()


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def _number(text: str) -> float | None:
    return None if text in ("", "NA") else float(text)


def _buskin() -> Iterator[Count]:
    folder = ROOT / "fixtures/demo/buskin-river"
    for path in sorted((folder / "counts").glob("*.csv")):
        for row in _rows(path):
            day = row.pop("day")
            for year, text in row.items():
                if text:
                    yield "Buskin", path.stem, _date(f"{year}-{day}", "%Y-%m-%d"), float(text)
    for row in _rows(folder / "daily_counts.csv"):
        if row["estimated"]:
            yield "Buskin", row["stock"], _date(row["date"], "%Y-%m-%d"), None


def _public(folder: Path) -> Iterator[Count]:
    for row in _rows(folder / "chilkat-weir-1971-2021.csv"):
        yield "Chilkat", "sockeye", _date(row["date"], "%m/%d/%Y"), _number(row["count"])
    for row in _rows(folder / "kogrukluk-chinook-wide.csv"):
        for year in filter(str.isdecimal, row):
            date = _date(f"{row['Date']}-{year}", "%d-%b-%Y")
            yield "Kogrukluk", "Chinook", date, _number(row[year])
    for row in sorted(
        _rows(folder / "george-weir-daily.csv"), key=lambda r: r["type"] == "Estimated"
    ):
        fish = None if row["type"] == "Estimated" else _number(row["count"])
        yield "George", row["species"], _date(f"{row['date']}/{row['year']}", "%m/%d/%Y"), fish
    with zipfile.ZipFile(folder / "fishcounts-statewide.zip") as archive:
        for name in archive.namelist():
            export = json.loads(archive.read(name))
            for values in export["DATA"]:
                row = dict(zip(export["COLUMNS"], values, strict=True))
                river = row["COUNTLOCATION"].split()[0]
                if river != "Buskin":
                    date = _date(row["COUNTDATE"], "%B, %d %Y %H:%M:%S")
                    series = f"{row['COUNTLOCATIONID']}-{row['SPECIESID']}"
                    yield river, series, date, row["FISHCOUNT"]


def read_sites(public: Path) -> dict[tuple[str, str], dict[int, Season]]:
    """By river and series, the seasons by year."""
    arrays = defaultdict(lambda: np.full(DAYS, np.nan))
    for river, series, date, fish in (*_buskin(), *_public(public)):
        day = (date - datetime.date(date.year, 3, 1)).days + 60
        arrays[river, series, date.year][day] = np.nan if fish is None else fish
    sites = defaultdict(dict)
    for (river, series, year), fish in sorted(arrays.items()):
        if len(days := np.flatnonzero(~np.isnan(fish))):
            sites[river, series][year] = Season(fish, int(days[0]), int(days[-1]))
    return sites
