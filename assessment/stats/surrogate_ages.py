"""Age counts for a run whose effective sample size is not known."""

from collections.abc import Mapping, Sequence


def run_by_age(*parts: Mapping[int, float]) -> dict[int, float]:
    """N[a] = S[a] + H[a], so that each part's ages weigh as its fish do (FMS 18-05 Appendix B5)."""
    ages = sorted({age for part in parts for age in part})
    return {age: sum(part.get(age, 0.0) for part in parts) for age in ages}


def surrogate_counts(
    run: Mapping[int, float], ages: Sequence[int], size: float
) -> dict[int, float]:
    """x[a] = n N[a] / sum(N), with ages beyond `ages` pooled into its ends (Appendix B7)."""
    pooled = dict.fromkeys(ages, 0.0)
    for age, fish in run.items():
        pooled[min(max(age, ages[0]), ages[-1])] += fish
    total = sum(pooled.values())
    return {age: size * fish / total for age, fish in pooled.items()}
