"""The figures of genetic baselines and mixtures."""

from collections.abc import Callable

from reports.figure import Figure
from reports.figures.genetics import baseline, mixtures, seasonal, seasonal_checks
from reports.selection import Selection

FIGURES: dict[str, Callable[[Selection], Figure | None]] = {
    "collections": baseline.collections,
    "tree": baseline.tree,
    "stock-composition": mixtures.stock_composition,
    "composition-traces": mixtures.composition_traces,
    "proof-tests": mixtures.proof_tests,
    "proof-test-traces": mixtures.proof_test_traces,
    "seasonal-curve": seasonal.seasonal_curve,
    "seasonal-trends": seasonal.seasonal_trends,
    "seasonal-panels": seasonal.seasonal_panels,
    "seasonal-traces": seasonal_checks.seasonal_traces,
    "two-run-cpue": seasonal_checks.two_run_cpue,
}
