"""Reading the expected results, and deciding whether a value matches one."""

import csv
import datetime
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

FOLDER = Path(__file__).parent / "expected"
KEY_COLUMNS = {
    *("year", "years", "brood_year", "component", "site", "fishery", "quantity", "stratum"),
    *("sex", "age", "total_age", "test", "subject", "ages_used", "df"),
}


@dataclass(frozen=True)
class Expected:
    file: str
    source: str
    about: dict[str, str]
    statistic: str
    printed: str
    """The corrected value, for an erratum."""
    recomputed: str

    @property
    def report(self):
        return " ".join(self.source.split()[:2])

    @property
    def label(self):
        return " ".join([self.file, *filter(None, self.about.values()), self.statistic])

    @property
    def year(self):
        return int(self.about["year"])

    def matches_printed(self, value):
        if isinstance(value, datetime.date):
            return abs((value - datetime.date.fromisoformat(self.printed)).days) <= 1
        return value is not None and _last_digits_apart(value, self.printed) <= 1.5

    def matches_recomputed(self, value):
        if isinstance(value, datetime.date):
            return value.isoformat() == self.recomputed
        # A value exactly halfway may have been rounded either way.
        return value is not None and _last_digits_apart(value, self.recomputed) <= 0.5 + 1e-6


def _last_digits_apart(value, text):
    return abs(value - float(text)) / 10.0 ** Decimal(text).as_tuple().exponent


def read_expected():
    for path in sorted(FOLDER.glob("*.csv")):
        with path.open(encoding="utf-8", newline="") as stream:
            for row in csv.DictReader(stream):
                source = row.pop("source")
                about = {column: text for column, text in row.items() if column in KEY_COLUMNS}
                for statistic, cell in row.items():
                    if cell and statistic not in about:
                        printed, _, recomputed = cell.rpartition(">")[2].partition(" ")
                        yield Expected(
                            path.stem, source, about, statistic, printed, recomputed or printed
                        )
