"""Imports and fits a simulated baseline of 50,000 fish by 500 loci. Target: under 2 GB."""

from pathlib import Path

import numpy as np

from benchmarks.scratch import fishdb, new_home

COLLECTIONS, FISH, LOCI, GROUPS, MIXED = 250, 200, 500, 10, 500
LIMIT_MB = 2048


def write_files(baseline: Path, mixture: Path) -> None:
    rng = np.random.default_rng(1)
    ancestral = rng.uniform(0.1, 0.9, LOCI)
    frequencies = rng.beta(20 * ancestral, 20 * (1 - ancestral), (COLLECTIONS, LOCI))
    loci = ",".join(f"L{locus},L{locus}.1" for locus in range(LOCI))
    calls = np.array(["A,A", "A,G", "G,G", "NA,NA"], object)

    def genotype(collection: int) -> str:
        copies = rng.binomial(2, frequencies[collection])
        return ",".join(calls[np.where(rng.random(LOCI) < 0.01, 3, copies)])

    with baseline.open("w") as out:
        out.write(f"sample_type,repunit,collection,indiv,{loci}\n")
        for c, fish in np.ndindex(COLLECTIONS, FISH):
            out.write(f"reference,G{c % GROUPS},C{c},C{c}_{fish},{genotype(c)}\n")
    with mixture.open("w") as out:
        out.write(f"sample_type,repunit,collection,indiv,{loci}\n")
        for fish, c in enumerate(rng.integers(COLLECTIONS, size=MIXED)):
            out.write(f"mixture,NA,Catch,M{fish},{genotype(c)}\n")


def main() -> None:
    home = new_home()
    baseline, mixture = home / "baseline.csv", home / "mixture.csv"
    write_files(baseline, mixture)
    stock = ("--stock", "simulated-sockeye")
    steps = {
        "Import the baseline": ("import", "baseline", baseline, *stock, "--create"),
        "Import the mixture": ("import", "mixture", mixture, *stock),
        "Fit": ("fit", "stock-composition", *stock, "--seed", 1),
    }
    print(f"{COLLECTIONS * FISH:,} fish by {LOCI} loci, {baseline.stat().st_size / 2**20:.0f} MB")
    peak = 0.0
    for name, arguments in steps.items():
        cost = fishdb(*arguments)
        print(f"{name:22}{cost}", flush=True)
        peak = max(peak, cost.megabytes)
    if peak > LIMIT_MB:
        raise SystemExit(f"Over {LIMIT_MB} MB.")


if __name__ == "__main__":
    main()
