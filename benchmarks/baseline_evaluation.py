"""Processor time and memory of quality control and evaluation on a large simulated baseline."""

import sys

import numpy as np

from benchmarks import scratch

POPULATIONS, FISH, LOCI = 200, 250, 500
TABLES = ("self-assignment", "duplicates", "fst", "hardy-weinberg", "linkage")


def simulate() -> None:
    from fishdb import genotypes, models

    species = models.Species.objects.earliest("pk")
    stock = models.Stock.objects.create(
        name="Large (simulated)", slug="large", species=species, simulated=True
    )
    models.Marker.objects.bulk_create(
        models.Marker(stock=stock, name=f"L{i}", position=i, alleles=["A", "C"])
        for i in range(LOCI)
    )
    baseline = stock.baselines.create(name="Simulated")
    scheme, random = baseline.schemes.create(name="Groups"), np.random.default_rng(1)
    shared = random.uniform(0.1, 0.9, (LOCI, 1))
    for n in range(POPULATIONS):
        population = baseline.populations.create(name=f"P{n}")
        scheme.members.create(population=population, group=f"G{n // 10}")
        collection = baseline.collections.create(code=f"P{n}", population=population)
        frequencies = random.beta(20 * shared, 20 * (1 - shared))
        calls = np.sort(1 + (random.random((FISH, LOCI, 2)) < frequencies)).astype(np.uint8)
        calls[random.random((FISH, LOCI)) < 0.02] = genotypes.FAILED
        models.Specimen.objects.bulk_create(
            models.Specimen(
                stock=stock, collection=collection, name=f"{n}-{i}", genotype=genotypes.pack(each)
            )
            for i, each in enumerate(calls)
        )


def main() -> None:
    scratch.new_home()
    scratch.start_django()
    simulate()
    print(f"{POPULATIONS * FISH:,} fish by {LOCI} loci")
    for name in sys.argv[1:] or TABLES:
        cost = scratch.fishdb("table", name, "--stock", "large", "--format", "csv")
        print(f"{name}: {cost}", flush=True)


if __name__ == "__main__":
    main()
