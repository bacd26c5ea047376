"""Fits of one stock side by side."""

from assessment.fits.summaries import row_name
from reports.formatting import show, year_span
from reports.selection import Selection, stock_name
from reports.table import BLANK, SIGNIFICANT, TEXT, Cell, Column, Result, Row, Table, Value
from reports.tables.fitted import MARKS
from reports.tables.parts import sentence_case
from reports.tables.state_space import choices
from reports.tables.state_space.parameters import format_of, in_order, key, label
from reports.tables.state_space.view import FitView, view_of

ALWAYS_SHOWN = ("solution", "recruitment")


def _differences(views: list[FitView]) -> list[str]:
    """A sentence for each fit whose other settings are not the first one's."""
    base, said = views[0].fit.settings, []
    for view in views[1:]:
        changes = [
            f"{name} = {'empty' if value in (None, '') else show(value, TEXT)}"
            for name, value in view.fit.settings.items()
            if name not in ALWAYS_SHOWN and value != base.get(name)
        ]
        if changes:
            said.append(
                f"Unlike fit {views[0].fit.pk}, fit {view.fit.pk} has {'; '.join(changes)}."
            )
    return said


def fit_comparison(selection: Selection) -> Result:
    """A fit beside the stock's other analyses, or beside those given as compare=3,5."""
    views = [view_of(selection), *choices.compared(selection)]
    about = {
        "Years": [year_span(view.data.years) for view in views],
        "Solution": [view.fit.settings["solution"].title() for view in views],
        "Recruitment": [view.fit.settings["recruitment"].title() for view in views],
        "Converged": [view.fit.converged for view in views],
        "Out of date": [view.out_of_date for view in views],
    }
    printed = [
        Row([head, *(cell for value in values for cell in (BLANK, value))])
        for head, values in about.items()
    ]
    every = {row_name(row): row for view in views for row in view.parameters}
    for index, named in enumerate(in_order(list(every.values()))):
        format = format_of(named["variable"])
        cells: list[Value | Cell] = [label(named)]
        for view in views:
            if row := view.of(named["variable"]).get(tuple(named["labels"])):
                ends = (show(row[end], format, true_minus=True) for end in ("q025", "q975"))
                cells += [Cell(row["median"], format), " to ".join(ends)]
            else:
                cells += [BLANK, BLANK]
        printed.append(Row(cells, rule_above=not index))
    shown = [Column("parameter", "Parameter")]
    for view in views:
        span = (sentence_case(view.name),)
        shown.append(Column(f"median_{view.fit.pk}", "Median", SIGNIFICANT, span))
        shown.append(Column(f"interval_{view.fit.pk}", "95% interval", SIGNIFICANT, span))
    rows = [
        Row(
            [
                *(row_name(row), row["median"], row["q025"], row["q975"], view.fit.label),
                *(view.data.years[0], view.data.years[-1]),
                *(view.fit.settings[name] for name in ALWAYS_SHOWN),
                *view.marks,
            ]
        )
        for view in views
        for row in in_order(view.parameters)
    ]
    keys = ("parameter", "median", "lower", "upper", "label", "first_year", "last_year")
    columns = [*map(Column, (*keys, *ALWAYS_SHOWN)), *MARKS]
    caption = f"Fits of the spawner-recruit model for {stock_name(selection.assessment.stock)}."
    caption += "".join(f" Fit {view.fit.pk} {view.faults}." for view in views if view.faults)
    notes = [*(text for view in views for text in view.warnings), *_differences(views), key(*views)]
    return Result(
        Table("fit-comparison", caption, columns, rows, notes),
        [Table("fit-comparison", caption, shown, printed, notes)],
    )
