"""The seasonal model on simulated data of the size of FDS 13-64, against separate fits.

python -m benchmarks.seasonal_composition [DATA SETS]
"""

import sys
import time

import numpy as np

from assessment.fits.summaries import describe
from assessment.stats.draws import Variable
from assessment.stats.genetics.data import BaselineCounts, Genotypes, Loci
from assessment.stats.genetics.mixture import Sampling, estimate_mixture
from assessment.stats.genetics.seasonal.inputs import SeasonalData, SeasonalOptions
from assessment.stats.genetics.seasonal.sampling import fit_seasons
from benchmarks.scratch import ROOT, new_home, start_django

PARAMETERS = ROOT / "fixtures" / "demo" / "sample-river" / "genetics.toml"


def simulated(seed: int) -> tuple[SeasonalData, BaselineCounts, list[Genotypes], np.ndarray]:
    """The model's data, the same as separate mixtures, and the true proportions."""
    from fishdb.demo.simulation.genetics import read_parameters, simulate_genetics

    parameters = read_parameters(PARAMETERS) | {"seed": seed}
    made, plan = simulate_genetics(parameters), parameters["seasons"]
    size = parameters["markers"]["count"]
    loci = Loci(tuple(map(str, range(size))), (("1", "2"),) * size, (False,) * size)

    def fish(samples: list) -> Genotypes:
        calls = np.concatenate([each.calls for each in samples])
        calls[calls > 2] = 0
        return Genotypes(loci, ("",) * len(calls), calls, np.ones(calls.shape[:2], bool))

    origin = np.concatenate([each.origin for each in made.collections])
    counts = fish(made.collections).allele_counts(origin, len(made.group_of))
    names = tuple(each["name"] for each in parameters["populations"])
    baseline = BaselineCounts(loci, names, counts, tuple(made.groups), made.group_of)
    fisheries = [each.get("name") for each in plan["fisheries"]]
    rows = [each.row for each in made.mixtures]
    strata = np.array([(fisheries.index(r["fishery"]), r["year"], r["stratum"]) for r in rows])
    strata -= strata.min(axis=0)
    everyone = fish(made.mixtures)
    data = SeasonalData(
        tuple(strata.max(axis=0) + 1),
        strata,
        np.arange(len(rows)).repeat([len(each.calls) for each in made.mixtures]),
        everyone.allele_counts(np.arange(len(everyone)), len(everyone)),
        counts,
        loci.offsets,
        made.group_of,
    )
    truth = np.array([each.proportions for each in made.mixtures])
    return data, baseline, [fish([each]) for each in made.mixtures], truth


def main(sets: int) -> None:
    new_home()
    start_django()
    print("set   fish  wall s  CPU s  R-hat    ESS  covered  if 1-99%   RMSE  separate")
    for seed in range(1, sets + 1):
        data, baseline, mixtures, truth = simulated(seed)
        wall, cpu = time.perf_counter(), time.process_time()
        draws = fit_seasons(data, SeasonalOptions(), seed)
        wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
        judged = [draws.proportion, draws.mean, draws.sd, draws.scales[..., :1]]
        joined = np.concatenate([each.reshape(*each.shape[:2], -1) for each in judged], axis=2)
        rows = describe({"all": Variable(joined, {"place": list(range(joined.shape[2]))})})
        lower, upper = np.quantile(draws.proportion, (0.05, 0.95), axis=(0, 1))
        covered = (lower <= truth) & (truth <= upper)
        alone = Sampling(chains=2, draws=1000, burn_in=500)
        separate = [estimate_mixture(each, baseline, alone, seed).proportions for each in mixtures]
        errors = [
            np.sqrt(np.mean((estimate - truth) ** 2))
            for estimate in (draws.proportion.mean(axis=(0, 1)), np.mean(separate, axis=(1, 2)))
        ]
        print(
            f"{seed:3} {len(data.dosage):6} {wall:7.1f} {cpu:6.1f}"
            f" {max(row['r_hat'] for row in rows):6.3f} {min(row['ess'] for row in rows):6.0f}"
            f" {covered.mean():8.3f} {covered[abs(truth - 0.5) < 0.49].mean():9.3f}"
            f" {errors[0]:6.4f} {errors[1]:9.4f}",
            flush=True,
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 5)
