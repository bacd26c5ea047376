"""The estimates of each genetic model, in sentences with their tables and figures."""

from collections.abc import Iterator, Mapping
from typing import Any

from assessment.genetics.seasonal.design import date_in
from reports.document import Block, Cite, Part
from reports.documents.gathered import Gathered, figures
from reports.documents.genetics.baseline import some
from reports.documents.genetics.study import Study
from reports.documents.prose import cite_all, counted, number, percent, see, state
from reports.figures.genetics.seasonal import panel_pages
from reports.formatting import listing, long_day, year_span
from reports.tables.genetics.mixture_fit import MixtureFit, wanted
from reports.tables.genetics.seasonal_fit import SeasonalFit

MOST_TOLD = 6
"""Mixtures or harvests that get a sentence each. More are summed up."""


def _share(row: Mapping[str, Any], explained: bool) -> str:
    lower, median, upper = (percent(row[key]) for key in ("q05", "median", "q95"))
    return f"{median} ({'median; 90% interval ' * explained}{lower[:-1]}–{upper})"


def composition_sentences(study: Study, view: MixtureFit) -> str:
    mixtures, estimates = view.mixtures(study.selection), view.estimates
    leaders: dict[str, dict[str, Any]] = {}
    for name in (each["name"] for each in mixtures if each["n"]):
        group = max(view.groups, key=lambda group: estimates[name, group]["median"])
        leaders.setdefault(group, {})[name] = estimates[name, group]
    text, total = "", sum(map(len, leaders.values()))
    for group, rows in leaders.items():
        if total <= MOST_TOLD:
            shares = listing(
                f"{_share(row, not (text or index))} of {name}"
                for index, (name, row) in enumerate(rows.items())
            )
            text += f"The largest group was {group}, at {shares}. "
        else:
            medians = sorted(row["median"] for row in rows.values())
            span = " to ".join(dict.fromkeys(map(percent, (medians[0], medians[-1]))))
            text += f"{group} was the largest group in {len(rows):,} of {total:,} mixtures, "
            text += f"with a median share of {span}. "
    if lacking := [each["name"] for each in mixtures if not each["n"]]:
        text += f"For want of usable fish there is no estimate for {some(lacking)}. "
    fitted = {each["name"] for each in mixtures}
    if others := [each.name for each in study.mixtures if each.name not in fitted]:
        text += f"The analysis does not include {some(others)}. "
    return text


def harvests(study: Study, view: MixtureFit) -> list[dict[str, Any]]:
    """Those that could be divided among groups."""
    return [e for e in view.fit.summary["harvests"] if e["groups"] and wanted(e, study.selection)]


def _harvest_sentences(study: Study, view: MixtureFit) -> Iterator[Part]:
    entries = harvests(study, view)
    yield from (Cite("harvest-by-stock"), " divides the harvest among the groups. ")
    seasons = [each for each in entries if each["stratum"] is None and each["harvest"]]
    for entry in seasons if len(seasons) <= MOST_TOLD else ():
        pairs = zip(view.groups, entry["groups"], strict=True)
        group, row = max(pairs, key=lambda pair: pair[1]["median"])
        name = entry["mixture"] or f"{entry['fishery']} {entry['year']}"
        yield (
            f"Of the {number(entry['harvest'])} fish of {name}, {number(row['median'])} "
            f"({number(row['q05'])}–{number(row['q95'])}) were from {group}. "
        )


def composition(study: Study, view: MixtureFit) -> Iterator[Block]:
    own = study.of(view)
    drawn = figures(own, "stock-composition")
    lead = f"The estimates of stock composition are from {view.name}"
    cited = see("stock-composition", *(each.name for each in drawn))
    yield state(view, lead, *cited, composition_sentences(study, view))
    yield from Gathered(own, "stock-composition").tables
    yield from drawn
    if harvests(study, view):
        yield state(view, *_harvest_sentences(study, view))
        yield from Gathered(own, "harvest-by-stock").tables


def crossing_sentences(view: SeasonalFit) -> str:
    """The dates are rounded as in the table of crossings."""
    clauses = []
    crossings = view.summary["global"]["crossings"]
    # Of two groups, one falls as the other rises.
    for each in (each for each in crossings if each["rising"] or len(view.groups) > 2):
        median, lower, upper = (long_day(view.date(each[k])) for k in ("median", "lower", "upper"))
        way = "rose above" if each["rising"] else "fell below"
        group = view.groups[each["group"]]
        clauses.append(f"{group} {way} 50% on {median} (90% interval {lower} to {upper})")
    return (
        f"For {view.fisheries[0]}, in an average year of {year_span(view.about['years'])}, "
        f"{listing(clauses) or 'no group was likely to pass 50% during the season'}. "
    )


def _yearly_crossings(view: SeasonalFit) -> Iterator[str]:
    days: dict[tuple[str, int], list[tuple[float, int]]] = {}
    for season in view.seasons:
        for each in season["crossings"]:
            if each["rising"]:
                place = season["fishery"], each["group"]
                days.setdefault(place, []).append((each["median"], season["year"]))
    for (fishery, group), found in days.items():
        ends = dict.fromkeys((min(found), max(found)))
        dates = [f"{long_day(date_in(year, day))} in {year}" for day, year in ends]
        when = (
            f"as early as {dates[0]} and as late as {dates[1]}" if dates[1:] else f"on {dates[0]}"
        )
        yield f"For {fishery}, {view.groups[group]} rose above 50% {when}. "


def coverage(view: SeasonalFit) -> str:
    sampled = [each for each in view.strata if each["n"]]
    return (
        f"{number(sum(each['n'] for each in sampled))} fish from "
        f"{counted(len(sampled), 'stratum', 'strata')} of "
        f"{year_span(each['year'] for each in sampled)}"
    )


def seasonal(study: Study, view: SeasonalFit) -> Iterator[Block]:
    own = study.of(view)
    tables = Gathered(own, "seasonal-samples", "seasonal-curve", "crossing-dates").printed
    curve, pages = figures(own, "seasonal-curve"), panel_pages(own)
    yield state(
        view,
        f"The seasonal estimates, from {view.name}, are of {coverage(view)}",
        *see("seasonal-samples"),
        *(Cite(curve[0].name), " and ", Cite("seasonal-curve"), " give the global mean curve. "),
        crossing_sentences(view),
    )
    yield from tables["seasonal-samples"]
    yield from curve
    yield from tables["seasonal-curve"]
    dates: list[Part] = [Cite("crossing-dates"), " dates each passage of 50%. "]
    yield state(
        view,
        *dates * ("crossing-dates" in tables),
        *_yearly_crossings(view),
        *("Each sampled stratum is shown in ", *cite_all([page.name for page in pages])),
        *(", and tabulated by fishery from ", Cite("seasonal-composition"), " on. "),
        "Strata without samples have no estimate. ",
    )
    yield from tables.get("crossing-dates", ())
    yield from pages


def two_run(study: Study, view: SeasonalFit) -> Iterator[Block]:
    drawn = figures(study.of(view), "two-run-cpue")
    yield state(
        view,
        f"The two-run estimates, from {view.name}, are of {coverage(view)}",
        *see("two-run-composition"),
        "The fit is a trial, made beside the stock's current one. " * view.fit.trial,
        crossing_sentences(view),
        *(Cite(drawn[0].name), " compares the fitted runs with the netting. "),
    )
    yield from drawn
