"""A season's gaps at one site, with what is on record for each and what each method offers."""

import datetime
import hashlib
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from assessment.counts import Counts
from assessment.stats.uncounted.gaps import Gap
from assessment.stats.uncounted.methods import Offers, offer
from assessment.uncounted.choices import one_of, read_options
from assessment.uncounted.seasons import basis_of, date_of, day_number, site_record
from fishdb.errors import FishdbError
from fishdb.models import Site

NOT_DAILY = (Site.Kind.SURVEY, Site.Kind.MARK_RECAPTURE)


@dataclass(frozen=True)
class Opening:
    """A gap as the records have it."""

    gap: Gap
    dates: list[datetime.date]
    rows: list[Any]
    """Its daily counts, or the count before or after the season."""

    @property
    def key(self) -> str:
        return self.dates[0].isoformat() if self.gap.kind == "days" else self.gap.kind

    @property
    def counted(self) -> float | None:
        seen = [row.counted for row in self.rows if row.counted is not None]
        return sum(seen) if seen else None

    @property
    def label(self) -> str:
        if self.gap.kind != "days":
            return "Late start" if self.gap.kind == "before" else "Early pull"
        return "Not counted" if self.counted is None else "Partly counted"

    @property
    def estimates(self) -> list[Any]:
        return [row for row in self.rows if row.estimated is not None]

    @property
    def estimated(self) -> float | None:
        return sum(row.estimated for row in self.estimates) if self.estimates else None

    @property
    def se(self) -> float | None:
        errors = [row.estimated_se for row in self.estimates]
        return math.hypot(*errors) if errors and None not in errors else None

    @property
    def basis(self) -> str:
        """That of the accepted estimate, if there is one."""
        return next(filter(None, map(basis_of, self.rows)), "")

    @property
    def method(self) -> str:
        methods = {row.method for row in self.estimates}
        return methods.pop() if len(methods) == 1 else ""


def daily_sites(counts: Counts, year: int) -> list[Site]:
    sites = (site for site in counts.records.sites if site.kind not in NOT_DAILY)
    return [site for site in sites if year in counts.daily_years(site)]


def find_site(counts: Counts, year: int, name: str = "") -> Site:
    sites = daily_sites(counts, year)
    if not sites:
        raise FishdbError(f"It needs daily counts, and {counts.records.stock} has none in {year}.")
    named = [site for site in sites if site.name == name]
    named = named or [site for site in sites if name.casefold() in ("", site.name.casefold())]
    if len(named) != 1:
        names = "; ".join(site.name for site in sites)
        raise FishdbError(f"It needs one of the sites that counted in {year} to be named: {names}.")
    return named[0]


class Review:
    def __init__(self, counts: Counts, site: Site, year: int, choices: Mapping[str, str]) -> None:
        self.counts, self.site, self.year, self.choices = counts, site, year, choices
        self.options = read_options(choices)
        self.both_ends = one_of(choices, "ends", "usual", "both") == "both"
        self.record = site_record(counts, site, year)

    def _opening(self, gap: Gap) -> Opening:
        if gap.kind == "days":
            days = self.counts.days(self.site, self.year)
            rows = [day for day in days if day_number(day.date) in gap.days]
        else:
            rows = list(filter(None, [self.counts.undated(self.site, self.year, gap.kind)]))
        return Opening(gap, [date_of(self.year, day) for day in gap.days], rows)

    def _is_open(self, end: Opening) -> bool:
        after = end.gap.kind == "after"
        if end.basis:
            return True
        if end.counted is not None or (after and self.record.season.running):
            return False
        asked = self.both_ends or self.choices.get("gap") == end.key
        surveyed = after and self.options.survey is not None
        return bool(end.rows) or asked or surveyed or self.record.is_cut_short(end.gap)

    @cached_property
    def openings(self) -> list[Opening]:
        before, after = (self._opening(self.record.end(kind)) for kind in ("before", "after"))
        holes = [self._opening(gap) for gap in self.record.holes()]
        return [before] * self._is_open(before) + holes + [after] * self._is_open(after)

    def chosen(self, key: str | None) -> list[Opening]:
        """The gap with this key or holding this date, or all of them."""
        found = [
            each
            for each in self.openings
            if not key
            or key == each.key
            or (each.gap.kind == "days" and key in map(str, each.dates))
        ]
        if key and not found:
            keys = ", ".join(each.key for each in self.openings) or "none"
            raise FishdbError(
                f'{self.site.name} has no gap "{key}" in {self.year}. It has: {keys}.'
            )
        return found

    @cached_property
    def offers(self) -> dict[Gap, Offers]:
        if not self.openings:
            return {}
        passed = self.counts.season(self.site, self.year).recorded or 0.0
        after = self.counts.undated(self.site, self.year, "after")
        passed -= (after and after.total) or 0.0
        settled = all(
            len(each.estimates) == (len(each.dates) if each.gap.kind == "days" else 1)
            for each in self.openings
            if each.gap.kind != "after"
        )
        gaps = [each.gap for each in self.openings]
        return offer(self.record, gaps, self.options, passed if settled else None)

    @cached_property
    def version(self) -> str:
        """A fingerprint of all that the offers rest on or would replace."""
        ledger, pk = self.counts.ledger, self.site.pk
        parts: list[object] = [self.record.season.running]
        for year in self.counts.daily_years(self.site):
            season = ledger.seasons.get((pk, year))
            parts += [
                [tuple(day) for day in ledger.days[pk, year]],
                sorted(
                    repr((e.period, e.counted, e.estimated, e.estimated_se, e.method, e.note))
                    for e in ledger.undated[pk, year]
                ),
                season and (season.start_date, season.end_date, season.estimated_among_counted),
                self.counts.withheld(self.site, year),
            ]
        return hashlib.sha256(repr(parts).encode()).hexdigest()[:24]
