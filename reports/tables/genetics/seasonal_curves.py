"""The seasonal model's curves: their global mean, their crossings of 50%, and their parameters."""

from assessment.genetics.seasonal.design import date_in
from reports.formatting import show
from reports.selection import Selection
from reports.table import DAY, DECIMAL, Column, Format, Result, Row, Table, Value
from reports.tables.genetics.seasonal import (
    DATES,
    FISHERY,
    GROUP,
    INTERVAL,
    SHARE,
    STRATUM,
    SUMMARY,
    group_cells,
    group_columns,
    summary_cells,
)
from reports.tables.genetics.seasonal_fit import SeasonalFit, day_span, seasonal_fit, two_run_fit
from reports.tables.parts import YEAR_COLUMN

GLOBAL = "Global mean"
CPUE = Format("number", 4)
MEANINGS = {
    "rho_squared": "Share of variation that the curves explain",
    "alpha": "Log odds against the last group, in the middle stratum",
    "beta": "Rise in those log odds a stratum",
    "weight": "The curves' weight, in fish",
    "cpue_sd": "SD of log CPUE",
    "ln_size": "Log of CPUE summed over strata",
    "peak": "Peak, in strata from the middle one",
    "ln_width": "Log of the scale, in strata",
    "ln_freedom": "Log of the degrees of freedom",
}


def global_notes(view: SeasonalFit) -> list[str]:
    said = f"The global mean is the curve of an average year of this fishery: {view.fisheries[0]}."
    few = len({e["year"] for e in view.summary["seasons"] if e["fishery"] == view.fisheries[0]}) < 3
    return [said + " With under three years sampled, it rests largely on the priors." * few]


def seasonal_curve(selection: Selection) -> Result:
    """The global mean stock composition in each stratum of the season."""
    view, name = seasonal_fit(selection), "seasonal-curve"
    rows, printed = [], []
    for week, *days in view.about["calendar"]:
        found = [row for row in view.summary["curve"] if row["labels"][0] == week]
        start, end = map(view.date, days)
        place = [week, f"{start:%m-%d}", f"{end:%m-%d}"]
        rows += [[*place, row["labels"][1], *summary_cells(row)] for row in found]
        printed.append(Row([day_span(start, end), *group_cells(found)]))
    caption = f"Global mean stock composition by stratum for {view.whole_subject}."
    notes = [*global_notes(view), INTERVAL]
    layout = Table(name, caption, [DATES, *group_columns(view.groups)], printed, notes)
    columns = [STRATUM, Column("start_day", "Start"), Column("end_day", "End"), GROUP, *SUMMARY]
    return view.result(name, caption, columns, rows, notes, [layout])


def crossing_dates(selection: Selection) -> Result:
    """The day on which a reporting group passes 50%, on average and in each fishery's year."""
    view, name = seasonal_fit(selection), "crossing-dates"
    rows: list[list[Value]] = []
    printed: list[Row] = []
    last = GLOBAL
    for season in (view.summary["global"], *view.seasons):
        fishery, year = season.get("fishery", GLOBAL), season.get("year", "")
        for each in season["crossings"]:
            keys = ("median", "lower", "upper")
            dates = [date_in(year or view.last_year, each[key]) for key in keys]
            what = [view.groups[each["group"]], "rises" if each["rising"] else "falls"]
            days = [f"{date:%m-%d}" for date in dates]
            rows.append([fishery, year or None, *what, *days, each["probability"]])
            first = fishery != last or not printed
            cells = [fishery * first, year, *what, show(dates[0], DAY), day_span(*dates[1:])]
            printed.append(Row([*cells, each["probability"]], rule_above=fishery != last))
            last = fishery
    caption = f"Dates on which a reporting group passes 50% for {view.subject}."
    notes = [
        *global_notes(view),
        "Dates are read from the curves, with each stratum at its middle day. Probability is that "
        "the curve passes 50% between the first and last strata sampled. Dates assume that it "
        "does, and are given only where that is more likely than not.",
    ]
    lead = [FISHERY, YEAR_COLUMN, GROUP, Column("direction", "Direction")]
    lead.append(Column("median", "Median"))
    chance = Column("probability", "Probability", DECIMAL)
    heads = [*lead, Column("interval", "90% interval"), chance]
    layout = Table(name, caption, heads, printed, notes, stub=2)
    columns = [*lead, Column("lower", "5%"), Column("upper", "95%"), chance]
    return view.result(name, caption, columns, rows, notes, [layout])


def seasonal_parameters(selection: Selection) -> Result:
    """The seasonal model's global parameters, with their diagnostics."""
    view, name = seasonal_fit(selection), "seasonal-parameters"
    rows = []
    for row in view.summary["parameters"]:
        variable = row["variable"]
        among = "years" if variable.endswith("_year_sd") else "fisheries"
        meaning = MEANINGS.get(variable, f"SD among {among}")
        rows.append([variable, "".join(row["labels"]), meaning, *summary_cells(row)])
    heads = ("Mean", "SD", "Median", "5%", "95%")
    summary = [Column(each.key, head, SHARE) for each, head in zip(SUMMARY, heads, strict=False)]
    lead = [Column("parameter", "Parameter"), GROUP, Column("meaning", "Meaning")]
    caption = f"Parameters of the seasonal model for {view.whole_subject}."
    columns = [*lead, *summary, *SUMMARY[len(heads) :]]
    return view.result(name, caption, columns, rows, [view.model_note])


def two_run_cpue(selection: Selection) -> Result:
    """Netting CPUE by stratum, observed and as the sum of an early and a late run."""
    view, rows = two_run_fit(selection), []
    calendar = view.about["calendar"]
    for season in view.seasons:
        year, fitted = season["year"], season["cpue"]
        steps = (len(season["days"]) - 1) // (len(calendar) - 1)
        observed = view.about["cpue"][view.about["years"].index(year)]
        own = {
            each["stratum"]: (each["start"], each["end"])
            for each in view.strata
            if each["year"] == year
        }
        for place, (week, *usual) in enumerate(calendar):
            at = place * steps
            dates = day_span(*(date_in(year, day) for day in own.get(week, usual)))
            bounds = fitted["lower"][at][-1], fitted["upper"][at][-1]
            rows.append([year, week, dates, observed[place], *fitted["mean"][at], *bounds])
    heads = {"early": "Early run", "late": "Late run", "total": "Total"}
    heads |= {"lower": "5%", "upper": "95%"}
    columns = [YEAR_COLUMN, STRATUM, DATES, Column("observed", "Observed", CPUE)]
    columns += [Column(key, head, CPUE, ("Fitted",)) for key, head in heads.items()]
    caption = f"Mean daily netting CPUE by stratum for {view.subject}."
    notes = [view.model_note, "The 5% and 95% points are of the total."]
    return view.result("two-run-cpue", caption, columns, rows, notes)
