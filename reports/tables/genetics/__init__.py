"""The tables of genetic baselines and mixtures."""

from collections.abc import Callable

from reports.selection import Selection
from reports.table import Result
from reports.tables.genetics import harvest_by_stock, proof_tests, stock_composition

TABLES: dict[str, Callable[[Selection], Result]] = {
    "stock-composition": stock_composition.stock_composition,
    "harvest-by-stock": harvest_by_stock.harvest_by_stock,
    "fish-assignments": stock_composition.fish_assignments,
    "proof-tests": proof_tests.proof_tests,
}
