"""The Markov yield table."""

from dataclasses import astuple, replace

from assessment.fits.analysis import Setting, number
from reports.formatting import year_span
from reports.selection import Selection
from reports.table import Result, Row, Table
from reports.tables.parts import fish
from reports.tables.review.inputs import chosen, complete_broods, refusing

BIN_WIDTH = Setting("bin_width", None, "In fish.", number(2, 1e9))
COLUMNS = [
    fish("lower", "From", "Escapement"),
    fish("upper", "Below", "Escapement"),
    fish("n", "Broods"),
    fish("mean_escapement", "Mean escapement"),
    fish("mean_return", "Mean return"),
    fish("mean_yield", "Mean", "Yield"),
    fish("least_yield", "Least", "Yield"),
    fish("greatest_yield", "Greatest", "Yield"),
]


def markov_yield(selection: Selection) -> Result:
    """Mean return and yield of complete broods, in overlapping bins of escapement."""
    from assessment.stats.markov_yield import markov_yields

    broods, cautions = complete_broods(selection)
    with refusing(selection, "Markov yield table"):
        bins = markov_yields(list(broods.values()), chosen(selection, BIN_WIDTH))
    caption = f"Markov yield table for {selection.subject()}, brood years {year_span(broods)}."
    notes = [
        "Yield is return less escapement. The bins overlap by half, so a brood can count in two.",
        *cautions,
    ]
    rows = [Row(astuple(each)) for each in bins]
    table = Table("markov-yield", caption, COLUMNS, rows, notes, stub=2)
    filled = [row for row, each in zip(rows, bins, strict=True) if each.n]
    gaps = ["Bins without a brood are left out."] * (len(filled) < len(rows))
    return Result(table, [replace(table, rows=filled, notes=[*notes, *gaps])])
