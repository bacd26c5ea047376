"""The tables of genetic baselines and mixtures."""

from collections.abc import Callable

from reports.selection import Selection
from reports.table import Result
from reports.tables.genetics import (
    baseline,
    equilibrium,
    harvest_by_stock,
    proof_tests,
    quality,
    seasonal,
    seasonal_curves,
    stock_composition,
    structure,
)

TABLES: dict[str, Callable[[Selection], Result]] = {
    "genetic-quality": quality.genetic_quality,
    "genetic-samples": quality.genetic_samples,
    "removed-fish": quality.removed_fish,
    "duplicates": quality.duplicates,
    "collections": baseline.collections,
    "markers": baseline.markers,
    "allele-frequencies": baseline.allele_frequencies,
    "hardy-weinberg": equilibrium.hardy_weinberg,
    "linkage": equilibrium.linkage,
    "pooling-tests": equilibrium.pooling_tests,
    "fst": structure.fst,
    "chord-distances": structure.chord_distances,
    "tree": structure.tree,
    "self-assignment": structure.self_assignment,
    "stock-composition": stock_composition.stock_composition,
    "harvest-by-stock": harvest_by_stock.harvest_by_stock,
    "fish-assignments": stock_composition.fish_assignments,
    "proof-tests": proof_tests.proof_tests,
    "seasonal-composition": seasonal.seasonal_composition,
    "seasonal-samples": seasonal.seasonal_samples,
    "seasonal-curve": seasonal_curves.seasonal_curve,
    "crossing-dates": seasonal_curves.crossing_dates,
    "seasonal-parameters": seasonal_curves.seasonal_parameters,
    "two-run-composition": seasonal.two_run_composition,
    "two-run-cpue": seasonal_curves.two_run_cpue,
}
