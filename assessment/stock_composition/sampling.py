"""One mixture sampled by a fit's settings, for longer if it has not converged."""

from dataclasses import replace

import numpy as np

from assessment.fits.analysis import Settings
from assessment.fits.summaries import LEAST_ESS, describe
from assessment.stats.draws import Progress, Variable
from assessment.stats.genetics.data import BaselineCounts, Genotypes, with_own_alleles
from assessment.stats.genetics.mixture import Composition, Sampling, estimate_mixture, seed_for
from assessment.stock_composition.summaries import verdict

THINNING = (2, 8, 32)


def sample(
    name: str,
    fish: Genotypes,
    baseline: BaselineCounts,
    settings: Settings,
    seed: int,
    progress: Progress,
) -> tuple[Composition, int]:
    """The result, and the thinning it took. Other mixtures' loci and alleles play no part."""
    loci = np.flatnonzero(fish.scored.any(axis=0)).tolist()
    baseline, (fish,) = with_own_alleles(baseline.at(loci), [fish.at(loci)])
    chosen = Sampling(**{key: settings[key] for key in ("method", "chains", "draws", "burn_in")})
    draws = chosen.chains * chosen.draws
    for thin in [settings["thin"]] if settings["thin"] else THINNING:
        sampling = replace(chosen, thin=thin)
        result = estimate_mixture(fish, baseline, sampling, seed_for(seed, name), progress)
        rows = describe({name: Variable(result.proportions, {"group": list(baseline.groups)})})
        if draws < LEAST_ESS or not verdict(rows, draws):
            break
    return result, thin
