"""The figures of genetic baselines and mixtures."""

from collections.abc import Callable

from reports.figure import Figure
from reports.figures.genetics import baseline, mixtures
from reports.selection import Selection

FIGURES: dict[str, Callable[[Selection], Figure | None]] = {
    "collections": baseline.collections,
    "tree": baseline.tree,
    "stock-composition": mixtures.stock_composition,
    "composition-traces": mixtures.composition_traces,
    "proof-tests": mixtures.proof_tests,
    "proof-test-traces": mixtures.proof_test_traces,
}
