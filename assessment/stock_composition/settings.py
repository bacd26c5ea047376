"""What can be chosen for a mixed stock analysis."""

from assessment.assess import Assessment
from assessment.fits.analysis import Setting, Settings, number
from assessment.genetics.records import GeneticRecords
from fishdb.errors import FishdbError
from fishdb.models import Mixture
from fishdb.models.base import EARLIEST_YEAR, LATEST_YEAR

MODEL = (
    Setting(
        "method",
        "full",
        "Whether the mixture's fish also inform allele frequencies (full) or not (conditional).",
        choices=("full", "conditional"),
    ),
    Setting("qc", "on", "Whether quality control removes fish.", choices=("on", "off")),
    Setting("baseline", "", "The baseline's name. Empty: the latest."),
    Setting("scheme", "", "The scheme of reporting groups. Empty: the baseline's first."),
)
MIXTURES = (
    Setting("mixtures", "", "Only these mixtures, between commas. Empty: all."),
    Setting("year", None, "Only this year's mixtures.", number(EARLIEST_YEAR, LATEST_YEAR, True)),
)
SAMPLER = (
    Setting("chains", 4, "Chains, each started in different groups.", number(2, 16, True)),
    Setting("draws", 2500, "Draws kept from each chain.", number(10, 100_000, True)),
    Setting("burn_in", 1000, "Sweeps discarded from each chain.", number(0, 1_000_000, True)),
    Setting(
        "thin",
        None,
        "Sweeps for each draw that is kept. Empty: 2, or 8 or 32 for a mixture that needs them.",
        number(1, 1000, True),
    ),
)
PRIORS = {
    "proportions": "Dirichlet: equal by group, split equally within it, weight 1",
    "allele_frequencies": "Dirichlet: 1 / the number of alleles at the locus",
}


def genetic_records(assessment: Assessment, settings: Settings) -> GeneticRecords:
    return GeneticRecords(assessment.stock, settings["baseline"], settings["scheme"])


def chosen_mixtures(records: GeneticRecords, settings: Settings) -> list[Mixture]:
    chosen, year, text = records.mixtures, settings["year"], settings["mixtures"]
    if text:
        known = {mixture.name for mixture in chosen}
        names = {text} if text in known else {name.strip() for name in text.split(",")} - {""}
        if unknown := sorted(names - known):
            raise FishdbError(
                f'{records.stock} has no mixture "{unknown[0]}". '
                f"It has: {', '.join(sorted(known)) or 'none'}."
            )
        chosen = [mixture for mixture in chosen if mixture.name in names]
    if year and not (chosen := [mixture for mixture in chosen if mixture.year == year]):
        raise FishdbError(f"{records.stock} has no such mixture in {year}.")
    return chosen
