"""The ages of a harvest and an escapement that were not sampled, from the run's."""

from collections.abc import Mapping
from dataclasses import dataclass

from assessment.stats.ages import Age


@dataclass(frozen=True)
class AgeSplit:
    """One age's run, or the whole run, in its two parts. A share of no fish is None."""

    run: float
    harvest_rate: float | None
    harvest: float
    harvest_proportion: float | None
    mixed_harvest_proportion: float | None
    escapement: float
    escapement_proportion: float | None


def harvest_by_age(
    runs: Mapping[Age, tuple[float, float]], stock_share: float | None = None
) -> tuple[dict[Age, AgeSplit], AgeSplit]:
    """Each age and their total, from the run N and harvest rate U by age (FMS 18-05 Appendix A).

        H[a] = N[a] U[a]        p[a] = H[a] / sum(H)        S[a] = N[a] - H[a]

    With the stock's share w of a mixed harvest, w p[a] is the age's share of that whole harvest.
    """
    whole_run = sum(run for run, _ in runs.values())
    taken = sum(run * rate for run, rate in runs.values())

    def split(run: float, rate: float | None, harvest: float) -> AgeSplit:
        share = harvest / taken if taken else None
        mixed = None if share is None or stock_share is None else share * stock_share
        spawned = (run - harvest) / (whole_run - taken) if whole_run > taken else None
        return AgeSplit(run, rate, harvest, share, mixed, run - harvest, spawned)

    ages = {age: split(run, rate, run * rate) for age, (run, rate) in sorted(runs.items())}
    return ages, split(whole_run, taken / whole_run if whole_run else None, taken)
