"""The harvest of each reporting group."""

from reports.selection import Selection
from reports.table import BLANK, COUNT, DECIMAL, Cell, Column, Result, Row, Table, Value
from reports.tables.genetics.mixture_fit import (
    GROUP,
    MIXTURE,
    P_ZERO_HEAD,
    MixtureFit,
    statistic_columns,
    statistics,
    wanted,
)
from reports.tables.parts import NOTE, YEAR_COLUMN

HARVEST = Column("harvest", "Harvest", COUNT)
P_ZERO = Column("p_zero", P_ZERO_HEAD, DECIMAL, footnote="The share of draws under half a fish.")


def harvest_by_stock(selection: Selection) -> Result:
    """Each reporting group's harvest, by mixture and summed over a fishery's strata."""
    fitted = MixtureFit.of(selection)
    entries = [each for each in fitted.fit.summary["harvests"] if wanted(each, selection)]
    entries.sort(key=lambda each: (each["year"] or 0, each["fishery"], not each["mixture"]))
    rows: list[list[Value]] = []
    printed: list[Row] = []
    for entry in entries:
        lacking = f"Not available. {' '.join(entry['gaps'])}" if entry["gaps"] else ""
        about = [entry[key] for key in ("year", "fishery", "stratum", "mixture")]
        name = entry["mixture"] or f"{entry['fishery']} {entry['year']}, all strata"
        label = [Cell(name, footnote=lacking), Cell(entry["harvest"])]
        for index, group in enumerate(fitted.groups):
            row = {} if lacking else entry["groups"][index]
            values = [*statistics(row), row.get("p_zero")]
            level = "mixture" if entry["mixture"] else "season"
            remark = lacking or " ".join(entry["caveats"])
            rows.append([*about, level, group, *values, entry["harvest"], remark])
            if not (lacking and index):
                cells = [*([BLANK, BLANK] if index else label), "" if lacking else group, *values]
                printed.append(Row(cells, rule_above=bool(printed) and not index))
    estimates = [*statistic_columns(COUNT, "Group harvest").values(), P_ZERO]
    columns = [
        *(YEAR_COLUMN, Column("fishery", "Fishery"), Column("stratum", "Stratum"), MIXTURE),
        *(Column("level", "Level"), GROUP, *estimates, HARVEST, NOTE),
    ]
    years = [each["year"] for each in entries if each["year"]]
    caption = f"Harvest by reporting group for {selection.subject(years)}."
    caveats = dict.fromkeys(text for each in entries for text in each["caveats"])
    notes = [
        "The SD and credibility interval (CI) allow for error in both the composition and the "
        "harvest, with strata taken as independent.",
        *[" ".join(caveats)] * bool(caveats),
        fitted.method,
    ]
    heads = [MIXTURE, HARVEST, GROUP, *estimates]
    layout = Table("harvest-by-stock", caption, heads, printed, notes, stub=3)
    return fitted.result("harvest-by-stock", caption, columns, rows, notes, [layout])
