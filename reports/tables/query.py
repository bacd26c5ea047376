"""The runs that answer a query."""

from dataclasses import replace

from reports.query import Query
from reports.selection import Selection
from reports.table import BLANK, COUNT, PERCENT, Cell, Column, Result, Row, Table, Trace, Value
from reports.tables.parts import NOTE, STOCK, YEAR_COLUMN, fish, note, pair, tidy
from reports.tables.runs import STATUS


def query(selection: Selection) -> Result:
    """Runs of several stocks: --set stocks, species, from, to, quantities, goal, least, most."""
    asked = Query(selection)
    rows, printed, previous = [], [], None
    for answer in asked.answers():
        stock, run = answer.assessment.stock, answer.run
        goal = (run.goal.lower, run.goal.upper, run.goal_status) if run.goal else (None,) * 3
        cells: list[Value | Cell] = [
            BLANK if stock == previous else Cell(stock.name, trace=Trace(stock.slug)),
            Cell(run.year, trace=Trace(stock.slug, run.year)),
        ]
        for name, amount in answer.amounts.items():
            rows.append((stock.slug, run.year, name, *pair(amount), *goal, note(amount)))
            trace = Trace(stock.slug, run.year, "count" if name == "passage" else name)
            cells.append(Cell(amount.value, footnote=note(amount), trace=trace))
        cells += (run.goal.bounds, STATUS[run.goal_status]) if run.goal else (BLANK, BLANK)
        printed.append(Row(cells, rule_above=previous not in (None, stock)))
        previous = stock
    status = Column("goal_status", "Escapement against the goal")
    columns = [
        *(
            STOCK,
            YEAR_COLUMN,
            Column("quantity", "Quantity"),
            fish("estimate", "Estimate"),
            fish("se", "SE"),
        ),
        *(fish("goal_lower", "Lower bound"), fish("goal_upper", "Upper bound"), status, NOTE),
    ]
    heads = [Column(name, title, COUNT) for name, title in asked.quantities.items()]
    heads = [
        replace(h, head=f"{h.head} (%)", format=PERCENT) if h.key == "exploitation_rate" else h
        for h in heads
    ]
    caption = "Runs that match the query."
    layout = Table(
        "query",
        caption,
        [STOCK, YEAR_COLUMN, *heads, Column("goal", "Goal"), status],
        printed,
        stub=2,
    )
    return Result(tidy("query", caption, columns, rows), [layout])
