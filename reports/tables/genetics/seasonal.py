"""Stock composition by fishery, year and stratum, as in FDS 13-64's Appendices B and C1."""

from collections.abc import Sequence
from itertools import groupby

from assessment.genetics.seasonal.design import date_in
from reports.selection import Selection
from reports.table import COUNT, DATE, Cell, Column, Format, Result, Row, Table, Value
from reports.tables.fitted import ESS, R_HAT
from reports.tables.genetics.seasonal_fit import (
    Entry,
    SeasonalFit,
    day_span,
    seasonal_fit,
    two_run_fit,
)
from reports.tables.parts import NOTE, YEAR_COLUMN

SHARE = Format("number", 3)
FISHERY, GROUP = Column("fishery", "Fishery"), Column("group", "Reporting group")
STRATUM, DATES = Column("stratum", "Stratum", COUNT), Column("dates", "Dates")
PLACE = (
    *(Column("mixture", "Mixture"), FISHERY, YEAR_COLUMN, STRATUM),
    *(Column("start_date", "Start", DATE), Column("end_date", "End", DATE)),
)
N = Column("n", "n", COUNT)
STATISTICS = {"mean": "mean", "sd": "sd", "median": "median", "lower": "q05", "upper": "q95"}
PRINTED = {"mean": "Mean", "sd": "SD", "q05": "5%", "q95": "95%"}
SUMMARY = (*(Column(key, key.title(), SHARE) for key in STATISTICS), ESS, R_HAT)
INTERVAL = "The 5% and 95% points bound the 90% credibility interval."


def summary_cells(row: Entry) -> list[Value]:
    return [row[key] for key in (*STATISTICS.values(), "ess", "r_hat")]


def group_columns(groups: Sequence[str]) -> list[Column]:
    return [
        Column(f"{key}_{place}", head, SHARE, (group,))
        for place, group in enumerate(groups)
        for key, head in PRINTED.items()
    ]


def group_cells(rows: Sequence[Entry]) -> list[Value]:
    return [row[key] for row in rows for key in PRINTED]


def _place(stratum: Entry) -> list[Value]:
    dates = [date_in(stratum["year"], stratum[end]) for end in ("start", "end")]
    return [*(stratum[key] for key in ("mixture", "fishery", "year", "stratum")), *dates]


def _composition(view: SeasonalFit, name: str, what: str) -> Result:
    sampled = [each for each in view.strata if each["n"]]
    rows = [
        [*_place(each), group, each["n"], *summary_cells(row)]
        for each in sampled
        for group, row in zip(view.groups, view.proportions[each["mixture"]], strict=True)
    ]
    general = [
        f"{view.model_note} {INTERVAL} A stratum without usable fish has no estimate and no row.",
        *view.about["notes"],
    ]

    def notes(*fisheries: str) -> list[str]:
        own = (each for each in view.strata if not fisheries or each["fishery"] in fisheries)
        return [*general, " ".join(each["problem"] for each in own if each["problem"])]

    layouts = []
    for fishery, strata in groupby(sampled, lambda each: each["fishery"]):
        printed: list[Row] = []
        for year, season in groupby(strata, lambda each: each["year"]):
            for index, each in enumerate(listed := list(season)):
                dates = day_span(date_in(year, each["start"]), date_in(year, each["end"]))
                cells = group_cells(view.proportions[each["mixture"]])
                first, more = not index, index < len(listed) - 1
                line = ["" if index else year, dates, each["n"], *cells]
                printed.append(Row(line, rule_above=first and bool(printed), keep_with_next=more))
        caption = f"{what} by year and stratum for {view.subject}: {fishery}."
        columns = [YEAR_COLUMN, DATES, N, *group_columns(view.groups)]
        layouts.append(Table(name, caption, columns, printed, notes(fishery), stub=2))
    caption = f"{what} by fishery, year, and stratum for {view.subject}."
    return view.result(name, caption, [*PLACE, GROUP, N, *SUMMARY], rows, notes(), layouts)


def seasonal_composition(selection: Selection) -> Result:
    """Each sampled stratum's stock composition, from the hierarchical seasonal model."""
    return _composition(seasonal_fit(selection), "seasonal-composition", "Stock composition")


def two_run_composition(selection: Selection) -> Result:
    """Each sampled stratum's early and late run, from the model that draws on netting CPUE."""
    what = "Proportions of the early and late runs"
    return _composition(two_run_fit(selection), "two-run-composition", what)


def seasonal_samples(selection: Selection) -> Result:
    """The fish genotyped and used in each stratum of the seasonal model."""
    view, name = seasonal_fit(selection), "seasonal-samples"
    rows = [[*_place(each), each["sampled"], each["n"], each["problem"]] for each in view.strata]
    calendar = view.about["calendar"]
    printed: list[Row] = []
    for fishery, strata in groupby(view.strata, lambda each: each["fishery"]):
        for index, (year, season) in enumerate(groupby(strata, lambda each: each["year"])):
            used = {each["stratum"]: each["n"] for each in season if each["sampled"]}
            cells: list[Value | Cell] = ["" if index else fishery, year]
            cells += [*(used.get(week) for week, *_ in calendar), sum(used.values())]
            printed.append(Row(cells, rule_above=bool(printed) and not index))
    across = [Column(f"n_{week}", str(week), COUNT, ("Stratum",)) for week, *_ in calendar]
    key = "; ".join(f"{w}, {day_span(view.date(a), view.date(b))}" for w, a, b in calendar)
    notes = [f"A dash means no sample. The strata's usual dates are: {key}."]
    caption = f"Fish used in the seasonal model, by stratum, for {view.subject}."
    heads = [FISHERY, YEAR_COLUMN, *across, Column("total", "Total", COUNT)]
    layout = Table(name, caption, heads, printed, notes, stub=2)
    columns = [*PLACE, Column("genotyped", "Genotyped", COUNT), N, NOTE]
    return view.result(name, caption, columns, rows, layouts=[layout])
