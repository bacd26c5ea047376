"""A finished fit of the seasonal model, as its tables and figures read it."""

import datetime
from collections import defaultdict
from functools import cached_property
from typing import Any

from assessment.genetics.seasonal.design import date_in
from assessment.models import Fit
from fishdb.errors import FishdbError
from fishdb.models import Stock
from reports.formatting import listing, show
from reports.selection import Selection
from reports.table import DAY
from reports.tables.fitted import Fitted

MODEL = "seasonal-composition"
Entry = dict[str, Any]


class SeasonalFit(Fitted):
    """`strata` and `seasons` are those of the selected years."""

    def __init__(self, fit: Fit, selection: Selection) -> None:
        super().__init__(fit, selection.assessment)
        self.about, self.summary = fit.inputs, fit.summary
        self.groups: list[str] = self.about["reported"]
        self.fisheries: list[str] = self.about["fisheries"]
        self.two_run = "cpue" in self.about
        years = selection.among(each["year"] for each in self.about["strata"])
        self.strata: list[Entry] = [each for each in self.about["strata"] if each["year"] in years]
        self.seasons = [each for each in self.summary["seasons"] if each["year"] in years]
        self.subject = selection.subject(years)
        self.whole_subject = selection.subject(self.about["years"])
        self.last_year: int = self.about["years"][-1]

    @cached_property
    def proportions(self) -> dict[str, list[Entry]]:
        """By mixture, a summary for each group. One without usable fish is absent."""
        found = defaultdict(list)
        for row in self.summary["proportions"]:
            found[row["labels"][0]].append(row)
        return dict(found)

    def sampled(self, season: Entry) -> list[Entry]:
        place = season["fishery"], season["year"]
        return [e for e in self.strata if e["n"] and (e["fishery"], e["year"]) == place]

    def date(self, day: float) -> datetime.date:
        """For a day that is of no one year."""
        return date_in(self.last_year, day)

    @property
    def model_note(self) -> str:
        if not self.two_run:
            return "Strata share information through logistic curves in time."
        late = self.about["late_groups"]
        early = [group for group in self.about["groups"] if group not in late]
        return (
            "Strata share information through an early and a late peak in netting CPUE. "
            f"The early run is {listing(early)}, and the late run is {listing(late)}."
        )


def seasonal_fit(selection: Selection) -> SeasonalFit:
    return _view(selection.fit_of(MODEL), selection)


def latest_two_run(stock: Stock) -> Fit | None:
    done = stock.fits.filter(model=MODEL, status=Fit.Status.DONE)
    ids = [pk for pk, used in done.values_list("pk", "settings") if used["curve"] == "two-run"]
    return done.filter(pk__in=ids[:1]).first()


def two_run_fit(selection: Selection) -> SeasonalFit:
    """The chosen fit, or else the latest of the two-run model, which is usually a trial."""
    stock = selection.assessment.stock
    fit = selection.fit_of(MODEL) if selection.fit else latest_two_run(stock)
    if fit is None or "cpue" not in fit.inputs:
        lacking = f"{fit} is not a two-run fit" if fit else f"{stock} has no two-run fit yet"
        raise FishdbError(
            f"{lacking}. Run: fishdb fit {MODEL} --stock {stock.slug} --trial --set curve=two-run "
            "--set late_groups=GROUP"
        )
    return _view(fit, selection)


def _view(fit: Fit, selection: Selection) -> SeasonalFit:
    key = MODEL, fit.pk, selection.years
    if key not in selection.memo:
        selection.memo[key] = SeasonalFit(fit, selection)
    view: SeasonalFit = selection.memo[key]
    return view


def day_span(start: datetime.date, end: datetime.date) -> str:
    """As in 16–26 May or 27 May–2 Jun."""
    if start == end:
        return show(end, DAY)
    return f"{start.day if start.month == end.month else show(start, DAY)}–{show(end, DAY)}"
