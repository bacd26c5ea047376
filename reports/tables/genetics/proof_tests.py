"""How well mixtures of known origin are allocated."""

from typing import Any

from reports.selection import Selection
from reports.table import BLANK, PERCENT, Cell, Column, Result, Row, Table, Value
from reports.tables.fitted import ESS, R_HAT
from reports.tables.genetics.mixture_fit import (
    GROUP,
    SAMPLE_SIZE,
    MixtureFit,
    statistic_columns,
    statistics,
)

_LEAST_SHOWN = 0.005


def proof_rows(fitted: MixtureFit) -> list[dict[str, Any]]:
    """A row a test and group. "passed" is None but for the one group of a 100% test."""
    from assessment.stats.genetics.proof import STANDARD

    estimates, rows = fitted.estimates, []
    for test in fitted.fit.inputs["tests"]:
        size = sum(test["fish"])
        for group, fish in zip(fitted.groups, test["fish"], strict=True):
            row = estimates[test["name"], group]
            passed = row["mean"] >= STANDARD if fish == size else None
            about = {"test": test["name"], "group": group, "n": size, "true": fish / size}
            rows.append(row | about | {"passed": passed})
    return rows


def proof_tests(selection: Selection) -> Result:
    """Allocation of fish taken out of the baseline, against the standard of 90% correct."""
    fitted = MixtureFit.of(selection, "proof-tests")
    results = proof_rows(fitted)
    rows: list[list[Value]] = []
    printed: list[Row] = []
    last = None
    for row in results:
        values = [row["true"], *statistics(row)]
        passed = "" if row["passed"] is None else row["passed"]
        rows.append(
            [row["test"], row["n"], row["group"], *values, passed, row["ess"], row["r_hat"]]
        )
        if row["true"] or row["mean"] >= _LEAST_SHOWN:
            first, last = row["test"] != last, row["test"]
            label = [Cell(row["test"]), Cell(row["n"])] if first else [BLANK, BLANK]
            cells = [*label, row["group"], *values, passed]
            printed.append(Row(cells, rule_above=first and bool(printed)))
    heads = [
        *(Column("test", "Test"), SAMPLE_SIZE, GROUP, Column("true", "True (%)", PERCENT)),
        *statistic_columns(PERCENT, "Allocation (%)").values(),
        Column("passed", "Meets 90%"),
    ]
    judged = [row["passed"] for row in results if row["passed"] is not None]
    caption = f"Proof tests of the genetic baseline for {selection.subject()}."
    notes = [
        f"{sum(judged)} of {len(judged)} groups meet the standard of a mean correct allocation of "
        "90%. Each test's fish were drawn without replacement, at most half of a group, and the "
        "baseline was rebuilt without them. CI is the credibility interval.",
        fitted.method,
        *fitted.fit.inputs["notes"],
    ]
    hidden = [f"Absent groups that were allocated under {_LEAST_SHOWN:.1%} are not shown."]
    shown = [*notes, *hidden * (len(printed) < len(rows))]
    layout = Table("proof-tests", caption, heads, printed, shown, stub=3)
    return fitted.result("proof-tests", caption, [*heads, ESS, R_HAT], rows, notes, [layout])
