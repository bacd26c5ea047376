"""Run timing, and a season's daily counts beside its sampling."""

import datetime
from collections import Counter, defaultdict
from typing import TYPE_CHECKING, Any

from assessment.assess import Assessment
from assessment.stats.timing import mean_curve
from reports.figure import Figure
from reports.figures import style
from reports.formatting import year_span
from reports.selection import Selection
from reports.tables.timing import finished_curves

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas


def run_timing(selection: Selection) -> Figure | None:
    """The mean curve at each site of the stock and of the others in its drainage."""
    stocks = [selection.assessment, *selection.assessment.companions]
    lines, years = {}, set[int]()
    for each in stocks:
        for site in each.records.sites:
            curves = finished_curves(each, site, selection)
            if days := mean_curve(curves):
                lines[f"{site.name}, {year_span(curves)}"] = days
                years.update(curves)
    if not lines:
        return None

    def draw(canvas: "Canvas") -> None:
        axes = canvas.subplots()
        for (label, days), look in zip(lines.items(), style.lines(len(lines)), strict=True):
            dates: Any = [style.calendar_day(day.month, day.day) for day in days]
            axes.plot(dates, [100 * day.mean for day in days], label=label, **look)
            if len(lines) == 1 and len(years) > 1:
                low, high = (
                    [100 * getattr(day, end) for day in days] for end in ("minimum", "maximum")
                )
                axes.fill_between(dates, low, high, color=style.PALE, label="Range of years")
            if half := next(
                (d for d, day in zip(dates, days, strict=True) if day.mean >= 0.5), None
            ):
                axes.vlines(half, 0, 50, color=style.GREY, linestyle=":", linewidth=0.9)
        axes.set(ylim=(0, 102), ylabel="Percent of the run passed")
        axes.margins(x=0)
        style.day_axis(axes.xaxis)
        style.legend(canvas, 2, least=1)

    notes = ["A dotted line marks the day on which a mean curve reaches half of the run."]
    if any(days[-1].mean < 0.98 for days in lines.values()):
        notes.append("Fish that passed after the last day shown make up the rest of the run.")
    caption = f"Mean run timing of {selection.subject(years)}."
    return Figure("run-timing", caption, draw, notes, 3.2)


def _draw_season(axes: "Axes", assessment: Assessment, year: int, until: datetime.date) -> None:
    counted: dict[datetime.date, float] = defaultdict(float)
    estimated: dict[datetime.date, float] = defaultdict(float)
    for site in assessment.records.counting_sites(year):
        for day in assessment.counts.days(site, year):
            if day.date <= until:
                counted[day.date] += day.counted or 0
                estimated[day.date] += day.estimated or 0
    seen = list(counted.values())
    dates: Any = [style.common_day(date) for date in counted]
    axes.bar(dates, seen, 1, color=style.GREY, label="Counted")
    if any(estimated.values()):
        hatched: dict[str, Any] = {
            "color": "white",
            "edgecolor": style.BLACK,
            "hatch": "/////",
            "linewidth": 0.4,
        }
        axes.bar(dates, list(estimated.values()), 1, seen, label="Estimated", **hatched)
    missed: Any = [
        style.common_day(day)
        for site in assessment.records.counting_sites(year)
        for day in assessment.counts.curve(site, year).uncounted
        if day <= until
    ]
    if missed:  # Otherwise they would look like days without fish.
        axes.plot(missed, [0] * len(missed), "kx", markersize=4, clip_on=False, label="Not counted")
    axes.set_ylabel("Fish a day")
    axes.text(0.99, 0.93, str(year), transform=axes.transAxes, ha="right", va="top", weight="bold")
    style.thousands_axis(axes.yaxis)
    style.day_axis(axes.xaxis)

    sample = assessment.samples.of(year)
    sampled: Counter[Any] = Counter()
    for lot in sample.periods if sample and sample.single_fish else ():
        if lot.start and lot.start <= until:
            sampled[style.common_day(lot.start)] += lot.tally.n
    if sampled:
        right = axes.twinx()
        right.plot(list(sampled), list(sampled.values()), "k.", label="Sampled")
        right.set(ylabel="Fish sampled", ylim=(0, max(sampled.values()) * 1.3))
        style.thousands_axis(right.yaxis)


def daily_counts(selection: Selection) -> Figure | None:
    """One panel a season. Choose a few years."""
    assessment = selection.assessment
    years = selection.among(
        year
        for site in assessment.records.sites
        for year in assessment.counts.daily_years(site)
        if site in assessment.records.counting_sites(year)
    )
    if not years:
        return None

    def draw(canvas: "Canvas") -> None:
        panels = canvas.subplots(len(years), sharex=True, squeeze=False)[:, 0]
        for axes, year in zip(panels, years, strict=True):
            _draw_season(axes, assessment, year, selection.as_of or datetime.date.max)
        style.legend(canvas, 4)

    dated = any((each := assessment.samples.of(year)) and each.single_fish for year in years)
    what = "Daily counts and age-sex-length samples" if dated else "Daily counts"
    caption = f"{what} of {selection.subject(years)}."
    return Figure(f"daily-{years[0]}", caption, draw, height=1.2 + 1.4 * len(years))
