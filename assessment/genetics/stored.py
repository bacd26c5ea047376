"""Baselines and fish as a fit stores them among its inputs, and back."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from assessment.fits.analysis import Inputs
from assessment.stats.genetics.data import BaselineCounts, Genotypes, Loci, with_own_alleles


def genetic_inputs(baseline: BaselineCounts, fish: Sequence[Genotypes], /, **data: Any) -> Inputs:
    """The sets of fish, which are over the baseline's loci, are laid end to end."""
    baseline, fish = with_own_alleles(baseline, fish)
    about = {
        "loci": asdict(baseline.loci),
        "populations": baseline.populations,
        "groups": baseline.groups,
        "group_of": baseline.group_of.tolist(),
        "sizes": [len(each) for each in fish],
    }
    arrays = {
        "counts": baseline.counts,
        "calls": np.concatenate([each.calls for each in fish]),
        "ids": np.array([name for each in fish for name in each.ids], str),
    }
    return Inputs(about | data, arrays)


def stored_genetics(inputs: Inputs) -> tuple[BaselineCounts, list[Genotypes]]:
    data, arrays = inputs.data, inputs.arrays
    names, alleles, haploid = (data["loci"][key] for key in ("names", "alleles", "haploid"))
    loci = Loci(tuple(names), tuple(map(tuple, alleles)), tuple(haploid))
    baseline = BaselineCounts(
        loci,
        tuple(data["populations"]),
        arrays["counts"],
        tuple(data["groups"]),
        np.array(data["group_of"], np.int64),
    )
    edges = np.cumsum(data["sizes"])[:-1]
    parts = zip(np.split(arrays["ids"], edges), np.split(arrays["calls"], edges), strict=True)
    return baseline, [
        Genotypes(loci, tuple(ids.tolist()), calls, calls[:, :, 0] > 0) for ids, calls in parts
    ]
