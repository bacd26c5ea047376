"""The Pella-Masuda model as a fit that can be queued and stored."""

from dataclasses import asdict
from typing import Any

import numpy as np

from assessment.assess import Assessment
from assessment.fits.analysis import Analysis, Inputs, Output, Settings
from assessment.genetics.prepared import prepare, records_digest
from assessment.genetics.records import GeneticRecords
from assessment.genetics.stored import genetic_inputs, stored_genetics
from assessment.stats.draws import Posterior, Progress, Variable
from assessment.stock_composition import harvests
from assessment.stock_composition.settings import (
    MIXTURES,
    MODEL,
    PRIORS,
    SAMPLER,
    chosen_mixtures,
    genetic_records,
)


def part_of(progress: Progress, stage: str, done: int, parts: int) -> Progress:
    """Reports one of several analyses as its share of them all."""
    return lambda _, share: progress(stage[:100], (done + share) / parts)


def _harvests(
    assessment: Assessment, records: GeneticRecords, settings: Settings
) -> dict[str, list[dict[str, Any]]]:
    chosen = chosen_mixtures(records, settings)
    return {
        "mixtures": harvests.described(assessment, chosen, records.mixtures),
        "seasons": harvests.seasons(assessment, chosen, records.mixtures),
    }


class StockComposition(Analysis):
    name = "stock-composition"
    title = "Mixed stock analysis"
    settings = (*MODEL, *MIXTURES, *SAMPLER)
    table = "stock-composition"
    libraries = ("numpy", "scipy", "numba")

    def fingerprint(self, assessment: Assessment, settings: Settings) -> str:
        records = genetic_records(assessment, settings)
        chosen = chosen_mixtures(records, settings)
        return records_digest(records, chosen, _harvests(assessment, records, settings))

    def inputs(self, assessment: Assessment, settings: Settings) -> Inputs:
        records = genetic_records(assessment, settings)
        prepared = prepare(records, settings["qc"] == "on", chosen_mixtures(records, settings))
        about = _harvests(assessment, records, settings)
        for row, mixture in zip(about["mixtures"], prepared.mixtures, strict=True):
            row |= {"n": len(mixture.fish), "sampled": mixture.sampled, "problem": mixture.problem}
        names = {row["name"] for row in about["mixtures"]}
        return genetic_inputs(
            prepared.baseline,
            [mixture.fish for mixture in prepared.mixtures],
            baseline=records.baseline.name,
            scheme=records.scheme.name,
            notes=prepared.notes,
            removals=[
                asdict(each)
                for each in prepared.screening.removals
                if each.kind == "collection" or each.unit in names
            ],
            **about,
        )

    def run(self, inputs: Inputs, settings: Settings, seed: int, progress: Progress) -> Output:
        progress("Loading the sampler", 0)
        from assessment.stats.genetics.mixture import seed_for
        from assessment.stock_composition import summaries
        from assessment.stock_composition.sampling import sample

        baseline, fish = stored_genetics(inputs)
        mixtures = inputs.data["mixtures"]
        usable = [(about, own) for about, own in zip(mixtures, fish, strict=True) if len(own)]
        results, thinning = {}, {}
        for done, (about, own) in enumerate(usable):
            name = about["name"]
            watch = part_of(progress, f"Sampling {name}", done, len(usable))
            results[name], thinning[name] = sample(name, own, baseline, settings, seed, watch)
        progress("Summarizing", 1)
        proportions = {name: result.proportions for name, result in results.items()}
        variable = Variable(
            np.stack(list(proportions.values()), axis=2),
            {"mixture": list(results), "group": list(baseline.groups)},
        )
        rows = summaries.composition_rows(variable, [about for about, _ in usable])
        rngs = {
            each["name"]: np.random.default_rng(seed_for(seed, each["name"])) for each in mixtures
        }
        draws = settings["chains"] * settings["draws"]
        summary = {
            "parameters": rows,
            "harvests": summaries.harvests(inputs.data, proportions, rngs),
            "priors": PRIORS,
            "draws": draws,
            "thinning": thinning,
        }
        membership = np.concatenate([result.membership for result in results.values()])
        return Output(
            Posterior({"proportion": variable}),
            summary,
            summaries.verdict(rows, draws),
            {"membership": membership},
        )
