"""How often the state-space model's intervals cover the truth of simulated stocks.

python -m benchmarks.spawner_recruit_coverage [STOCKS]
"""

import sys
import time
from collections import defaultdict
from typing import Any

import numpy as np
from scipy.special import lambertw

from assessment.stats.diagnostics import summarise
from assessment.stats.spawner_recruit.options import ModelOptions
from assessment.stats.spawner_recruit.sampling import fit_state_space
from benchmarks.simulated_stock import Truth, simulate

# Short chains are enough to place the ends of an interval.
OPTIONS = ModelOptions(chains=2, tune=150, draws=400)
MATURITIES = ((0.2, 0.5, 0.3), (0.05, 0.2, 0.4, 0.3, 0.05), (0.35, 0.65), (0.2, 0.5, 0.3), (1.0,))
RICKER = ("ln_alpha", "beta", "phi", "sigma")


def s_msy(ln_alpha: Any, beta: Any, phi: Any, sigma: Any) -> Any:
    return (1 - lambertw(np.exp(1 - ln_alpha - sigma**2 / 2 / (1 - phi**2))).real) / beta


def main(stocks: int = 50) -> None:
    random = np.random.default_rng(1)
    ranks = defaultdict(list)
    divergences, r_hats = [], []
    for seed in range(stocks):
        truth = Truth(
            ln_alpha=random.uniform(1.2, 2.2),
            beta=10 ** random.uniform(-7, -2.5),
            phi=random.uniform(-0.1, 0.6),
            sigma=random.uniform(0.3, 0.6),
            age_dispersion=random.uniform(20, 80),
            maturity=MATURITIES[seed % len(MATURITIES)],
            youngest=3,
        )
        data, escapement = simulate(truth, seed, above=0.2 * (seed % 2))
        posterior = fit_state_space(data, OPTIONS, seed, cores=1)
        draws = {name: each.values for name, each in posterior.variables.items()}
        draws["s_msy"] = s_msy(*(draws[name] for name in RICKER))
        true = vars(truth) | {"escapement": escapement}
        true["s_msy"] = s_msy(*(true[name] for name in RICKER))
        if len(truth.maturity) == 1:
            del true["maturity"]
        for name in true.keys() & draws.keys():
            ranks[name].extend(np.ravel((draws[name] < true[name]).mean(axis=(0, 1))))
        divergences.append(posterior.divergences)
        r_hats.append(max(float(summarise(draws[name]).r_hat) for name in RICKER))

    print(f"{stocks} stocks, {time.process_time():.0f} CPU s; worst R-hat {max(r_hats):.3f}")
    print(f"Divergences: {sum(divergences)} in {np.count_nonzero(divergences)} stocks")
    print(f"{'quantity':20}{'n':>6}{'50%':>6}{'90%':>6}{'95%':>6}")
    for name, found in sorted(ranks.items()):
        covered = (np.mean(abs(np.array(found) - 0.5) <= level / 2) for level in (0.5, 0.9, 0.95))
        print(f"{name:20}{len(found):6}" + "".join(f"{share:6.0%}" for share in covered))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
