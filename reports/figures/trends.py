"""Ages and lengths over the years, a season among earlier ones, and stocks side by side."""

from collections import defaultdict
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from assessment.standing import EARLIER_YEARS
from assessment.stats.samples import length_at_age
from assessment.stats.timing import mean_curve
from reports.figure import Figure
from reports.figures import style
from reports.figures.history import gaps, year_frame
from reports.formatting import year_span
from reports.query import Query
from reports.selection import Selection
from reports.tables.season import chosen_year
from reports.tables.timing import finished_curves

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

LEAST_MEASURED = 5
MOST_LINES = 12
MARKERS = "os^vD<>"
Series = Mapping[str, Mapping[int, float]]


def _lines_by_year(canvas: "Canvas", series: Series, label: str, from_zero: bool = True) -> None:
    axes = canvas.subplots()
    seen = [year for values in series.values() for year in values]
    years = list(range(min(seen), max(seen) + 1))
    for index, ((name, values), look) in enumerate(
        zip(series.items(), style.lines(len(series)), strict=True)
    ):
        marker = MARKERS[index % len(MARKERS)]
        axes.plot(years, gaps(map(values.get, years)), marker=marker, label=name, **look)
    limits = axes.get_ylim()
    year_frame(axes, years, label)
    if not from_zero:
        axes.set_ylim(limits)
    # Given outright, since a legend would skip a name that starts with an underscore.
    style.place_key(canvas, dict(zip(series, axes.lines, strict=True)), 2 if from_zero else 6)


def age_trend(selection: Selection) -> Figure | None:
    """The share of each total age in the run, or failing that at the weir, by year."""
    assessment, shares = selection.assessment, {}
    returns = assessment.broods.returns
    ages = sorted({age for cells in returns.values() for age in cells})
    for year in selection.among([*returns, *assessment.samples.years]):
        cells, weir = returns.get(year, {}), assessment.compositions.weir(year)
        fish = {age: cell.value or 0.0 for age, cell in cells.items() if not cell.imputed}
        if ages and len(fish) == len(ages) and sum(fish.values()):
            shares[year] = {age: each / sum(fish.values()) for age, each in fish.items()}
        elif weir and weir.composition.by_total_age:
            shares[year] = {a: s.proportion.value for a, s in weir.composition.by_total_age.items()}
    if not shares:
        return None

    def draw(canvas: "Canvas") -> None:
        axes, years, below = canvas.subplots(), list(shares), [0.0] * len(shares)
        shown = sorted({age for each in shares.values() for age, share in each.items() if share})
        for age, fill in zip(shown, style.fills(len(shown)), strict=True):
            heights = [100 * shares[year].get(age, 0) for year in years]
            axes.bar(years, heights, 0.8, below, label=f"Age {age}", **fill)
            below = [a + b for a, b in zip(below, heights, strict=True)]
        year_frame(axes, years, "Percent")
        axes.set_ylim(0, 100)
        style.legend(canvas, 7, least=1)

    note = "Of the total run, or of the fish at the weir in a year whose run by age is not known."
    return Figure(
        "age-trend", f"Age composition of {selection.subject(shares)}.", draw, [note], 3.2
    )


def length_trend(selection: Selection) -> Figure | None:
    """The mean length of the commonest ages at the weir, by year."""
    stored = selection.assessment.samples
    samples = {
        y: s for y in selection.among(stored.years) if (s := stored.of(y)) and s.length_types
    }
    kinds = [sample.length_types[0] for sample in samples.values()]
    lengths: dict[Any, dict[int, float]] = defaultdict(dict)
    for year, sample in samples.items():
        for (sex, age), each in length_at_age(sample.tallies(max(kinds, key=kinds.count))).items():
            if age and not sex and each.n >= LEAST_MEASURED:
                lengths[age][year] = each.mean
    if not lengths:
        return None
    common = sorted(sorted(lengths, key=lambda age: -len(lengths[age]))[:6])
    series = {f"Age {age}": lengths[age] for age in common}
    return Figure(
        "length-trend",
        f"Mean length at age of {selection.subject(samples)}.",
        lambda canvas: _lines_by_year(canvas, series, "Millimeters", from_zero=False),
        [f"Means of at least {LEAST_MEASURED} fish, all measured in the commonest way."],
        3.2,
    )


def cumulative(selection: Selection) -> Figure | None:
    """A season's daily and cumulative counts over the range of the ten before it."""
    assessment, year = selection.assessment, chosen_year(selection)
    sites = [s for s in assessment.records.sites if year in assessment.counts.daily_years(s)]
    if not sites:
        return None
    goal = assessment.records.goal(year)

    def draw(canvas: "Canvas") -> None:
        panels = canvas.subplots(2 * len(sites), sharex=True, height_ratios=[2, 1] * len(sites))
        for site, top, bottom in zip(sites, panels[::2], panels[1::2], strict=True):
            earlier = finished_curves(
                assessment, site, selection.during(range(year - EARLIER_YEARS, year))
            )
            if len(earlier) > 1:
                _draw_range(top, bottom, earlier)
            days = assessment.counts.curve(site, year).days
            dates = [style.common_day(day.date) for day in days]
            top.plot(
                dates,
                [d.cumulative for d in days],
                "-",
                color=style.BLACK,
                linewidth=2,
                label=str(year),
            )
            bottom.bar(dates, gaps(day.fish for day in days), 1, color=style.BLACK, zorder=3)
            if goal and assessment.records.counting_sites(year) == [site]:
                bounds = [bound for bound in (goal.lower, goal.upper) if bound]
                top.hlines(
                    bounds, 0, 1, style.DARK, ":", "Goal", transform=top.get_yaxis_transform()
                )
            top.set(ylabel="Cumulative", title=site.name * (len(sites) > 1))
            bottom.set_ylabel("Daily")
            top.legend(loc="upper left")
            for axes in (top, bottom):
                axes.margins(x=0)
                style.thousands_axis(axes.yaxis)
                style.day_axis(axes.xaxis)

    caption = f"Cumulative and daily counts of {selection.subject([year])}, over earlier years."
    return Figure("cumulative", caption, draw, height=min(4.2 * len(sites), 8))


def _draw_range(top: Any, bottom: Any, curves: Mapping[int, Any]) -> None:
    dates = [style.calendar_day(day.month, day.day) for day in mean_curve(curves)]
    running, daily = [], []
    for curve in curves.values():
        days = {style.common_day(day.date): day for day in curve.days}
        so_far, line = curve.before, []
        for date in dates:
            so_far = days[date].cumulative if date in days else so_far
            line.append(so_far)
        running.append(line)
        daily.append([days[date].fish if date in days else None for date in dates])
    by_day = list(zip(*running, strict=True))
    label = year_span(curves)
    top.fill_between(
        dates, [*map(min, by_day)], [*map(max, by_day)], color=style.PALE, label=f"Range, {label}"
    )
    top.plot(
        dates, [sum(day) / len(day) for day in by_day], "--", color=style.GREY, label="Their mean"
    )
    counted = [[fish for fish in day if fish is not None] for day in zip(*daily, strict=True)]
    ends = (gaps(pick(day, default=None) for day in counted) for pick in (min, max))
    bottom.fill_between(dates, *ends, color=style.PALE, step="mid")


def query(selection: Selection) -> Figure | None:
    """A query's first quantity, with a line for each stock."""
    asked = Query(selection)
    name, title = next(iter(asked.quantities.items()))
    scale = 100 if name == "exploitation_rate" else 1
    series: dict[str, dict[int, float]] = defaultdict(dict)
    for answer in asked.answers():
        if (value := answer.amounts[name].value) is not None:
            series[answer.assessment.stock.name][answer.run.year] = value * scale
    if not 0 < len(series) <= MOST_LINES:
        return None
    label = "Percent" if scale > 1 else "Fish"
    height = 3 + 0.1 * len(series)
    return Figure(
        "query", f"{title} by stock.", lambda c: _lines_by_year(c, series, label), height=height
    )
