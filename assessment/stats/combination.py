"""The composition of a whole from the compositions of its independent parts."""

from collections.abc import Sequence

from .composition import Composition
from .estimate import Estimate, total
from .samples import SEXES, Cell
from .shares import Share

_NONE = Share(0, Estimate(0.0), Estimate(0.0))


def combine_compositions(parts: Sequence[Composition]) -> Composition:
    """Add up parts with independent totals and samples, such as an escapement and a harvest.

        N_a = sum of N_ia        var(N_a) = sum of var(N_ia)
        p_a = N_a / N            var(p_a) = sum of (N_i^2 var(p_ia) + (p_ia - p_a)^2 var(N_i)) / N^2

    A part whose proportion covaries with its total adds 2 N_i (p_ia - p_a) cov(N_i, p_ia) / N^2.
    Parts that share a sample covary: give them as one, with their totals added. A classification
    that one of the parts lacks is not known for the whole.
    """
    sizes = [part.total for part in parts if part.total]
    if len(sizes) < len(parts):
        raise ValueError("Every part needs a total.")
    whole = total(sizes)
    filled = [(size, part) for size, part in zip(sizes, parts, strict=True) if size.value]

    def add(shares: Sequence[Share]) -> Share:
        number = total(share.number for share in shares if share.number)
        p = number.value / whole.value
        terms, shared = [], 0.0
        for (size, _), share in zip(filled, shares, strict=True):
            weight, slope = size.value / whole.value, (share.proportion.value - p) / whole.value
            terms += [share.proportion.scaled(weight), size.scaled(slope)]
            shared += 2 * weight * slope * share.covariance
        variance = total(terms).variance
        proportion = Estimate(p, None if variance is None else max(variance + shared, 0.0))
        return Share(sum(share.n for share in shares), proportion, number)

    def known(classification: str) -> bool:
        return bool(filled) and all(getattr(part, classification) for _, part in filled)

    ages = tuple(sorted({age for _, part in filled for age in part.ages})) if known("age") else ()
    cells: list[Cell] = [(None, age) for age in ages]
    if known("sex"):
        cells += [(sex, None) for sex in SEXES]
    if known("age_by_sex"):
        cells += [(sex, age) for sex in SEXES for age in ages]
    shares = {cell: add([part.cells.get(cell, _NONE) for _, part in filled]) for cell in cells}
    if shares:
        sampled = sum(part.cells[None, None].n for _, part in filled)
        shares[None, None] = Share(sampled, Estimate(1.0), whole)
    by_total_age = {
        years: add([part.by_total_age.get(years, _NONE) for _, part in filled])
        for years in sorted({age.total for age in ages})
    }
    return Composition(whole, shares, ages, by_total_age, None, None, None)
