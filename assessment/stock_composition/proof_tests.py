"""Proof tests of a baseline, as a fit that can be queued and stored."""

from dataclasses import asdict, replace

import numpy as np

from assessment.assess import Assessment
from assessment.fits.analysis import Analysis, Inputs, Output, Setting, Settings, number
from assessment.genetics.prepared import listed, records_digest, scored_loci
from assessment.genetics.screening import screen
from assessment.genetics.stored import genetic_inputs, stored_genetics
from assessment.stats.draws import Posterior, Progress, Variable
from assessment.stats.genetics.proof import ProofTest, plan, take_out
from assessment.stock_composition.analysis import part_of
from assessment.stock_composition.settings import MODEL, PRIORS, SAMPLER, genetic_records
from fishdb.errors import FishdbError

SIZE = Setting(
    "size", 200, "Fish in a test, but at most half of a group's.", number(2, 10_000, True)
)


class ProofTests(Analysis):
    name = "proof-tests"
    title = "Proof tests of the baseline"
    settings = (*MODEL, SIZE, *SAMPLER)
    table = "proof-tests"
    libraries = ("numpy", "scipy", "numba")

    def fingerprint(self, assessment: Assessment, settings: Settings) -> str:
        return records_digest(genetic_records(assessment, settings), [])

    def inputs(self, assessment: Assessment, settings: Settings) -> Inputs:
        records = genetic_records(assessment, settings)
        kept = screen(records, settings["qc"] == "on").baseline_kept
        whole, stored = records.baseline_counts(kept), records.baseline_fish
        loci = scored_loci(whole)
        usable = kept & stored.genotypes.scored.any(axis=1)
        place = {name: index for index, name in enumerate(whole.populations)}
        of_collection = [place.get(each.population.name, -1) for each in records.collections]
        population = np.array(of_collection, np.int64)[stored.unit[usable]]
        available = np.bincount(whole.group_of[population], minlength=len(whole.groups)).tolist()
        if len(whole.groups) < 2:
            raise FishdbError(f"{records.scheme} has one reporting group. Proof tests need two.")
        if not (tests := plan(whole.groups, available, settings["size"])):
            raise FishdbError(
                f"Proof tests take single fish out of the baseline, and {records.baseline} has "
                "too few. Counts of alleles will not do."
            )
        untested = [name for name, n in zip(whole.groups, available, strict=True) if n < 2]
        inputs = genetic_inputs(
            whole.at(loci),
            [stored.genotypes.fish(usable).at(loci)],
            baseline=records.baseline.name,
            scheme=records.scheme.name,
            tests=[asdict(test) for test in tests],
            notes=[f"Not tested, for want of single fish: {listed(untested)}."] * bool(untested),
        )
        return replace(inputs, arrays={**inputs.arrays, "population": population})

    def run(self, inputs: Inputs, settings: Settings, seed: int, progress: Progress) -> Output:
        progress("Loading the sampler", 0)
        from assessment.fits.summaries import describe
        from assessment.stats.genetics.mixture import seed_for
        from assessment.stock_composition.sampling import sample
        from assessment.stock_composition.summaries import verdict

        baseline, (fish,) = stored_genetics(inputs)
        tests, proportions = [ProofTest(**test) for test in inputs.data["tests"]], []
        thinning = {}
        for done, test in enumerate(tests):
            rng = np.random.default_rng(seed_for(seed, test.name))
            mixture, rest = take_out(test, baseline, fish, inputs.arrays["population"], rng)
            watch = part_of(progress, f"Testing {test.name}", done, len(tests))
            result, thinning[test.name] = sample(test.name, mixture, rest, settings, seed, watch)
            proportions.append(result.proportions)
        progress("Summarizing", 1)
        axes = {"test": [test.name for test in tests], "group": list(baseline.groups)}
        variables = {"proportion": Variable(np.stack(proportions, axis=2), axes)}
        rows, draws = describe(variables), settings["chains"] * settings["draws"]
        summary = {"parameters": rows, "priors": PRIORS, "draws": draws, "thinning": thinning}
        return Output(Posterior(variables), summary, verdict(rows, draws))
