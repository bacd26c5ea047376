"""The settings, inputs and running of a seasonal fit."""

from typing import TYPE_CHECKING, Any

import numpy as np

from assessment.assess import Assessment
from assessment.fits.analysis import Analysis, Inputs, Output, Setting, Settings, number, yes_or_no
from assessment.genetics.prepared import listed, prepare, records_digest
from assessment.genetics.records import GeneticRecords
from assessment.genetics.seasonal.design import Design, lay_out, names_in, weekly_cpue
from assessment.genetics.stored import genetic_inputs, stored_genetics
from assessment.stats.genetics.seasonal.inputs import SeasonalData, SeasonalOptions
from fishdb.errors import FishdbError
from fishdb.models.base import EARLIEST_YEAR, LATEST_YEAR

if TYPE_CHECKING:
    from assessment.stats.draws import Progress

TWO_RUN = "two-run"
RUNS = ("Early run", "Late run")
FEWEST_NETTED = 6
_SAMPLER, _YEAR = SeasonalOptions(), number(EARLIEST_YEAR, LATEST_YEAR, True)
_LENGTH = number(10, 20_000, True)

SETTINGS = (
    Setting(
        "curve",
        "logistic",
        "Logistic in time, or from an early and a late peak in netting CPUE.",
        choices=("logistic", TWO_RUN),
    ),
    Setting("late_groups", "", "For two runs: the late run's reporting groups, between commas."),
    Setting(
        "fisheries",
        "",
        'Names between commas, going upriver. Empty: "Inriver run", then the rest as entered.',
    ),
    Setting("first_year", None, "The first year. Empty: the first sampled.", _YEAR),
    Setting("last_year", None, "The last year. Empty: the last sampled.", _YEAR),
    Setting("baseline", "", "The baseline's name. Empty: the latest."),
    Setting("scheme", "", "The scheme of reporting groups. Empty: the baseline's first."),
    Setting(
        "method",
        "full",
        "Whether mixture fish inform the allele frequencies, or those are fixed.",
        choices=("full", "conditional"),
    ),
    yes_or_no("qc", True, "Leave out the fish that fail quality control."),
    Setting("chains", _SAMPLER.chains, "Markov chains.", number(2, 16, True)),
    Setting("draws", _SAMPLER.draws, "Draws kept from each chain.", _LENGTH),
    Setting("tune", _SAMPLER.tune, "Draws spent first on tuning each chain.", _LENGTH),
    Setting("thin", _SAMPLER.thin, "Sweeps a draw. Raise this to converge.", number(1, 1000, True)),
)


class SeasonalComposition(Analysis):
    name = "seasonal-composition"
    title = "Seasonal stock composition"
    settings = SETTINGS
    table = "seasonal-composition"
    libraries = ("numpy", "scipy", "numba")

    def fingerprint(self, assessment: Assessment, settings: Settings) -> str:
        records, design, cpue = _chosen(assessment, settings)
        places = [(e.fishery, e.year, e.number, e.start, e.end) for e in design.strata]
        return records_digest(records, [each.record for each in design.strata], places, cpue)

    def inputs(self, assessment: Assessment, settings: Settings) -> Inputs:
        records, design, cpue = _chosen(assessment, settings)
        ready = prepare(records, settings["qc"], [each.record for each in design.strata])
        groups = ready.baseline.groups
        if len(groups) < 2:
            raise FishdbError(f"{records.scheme} has one reporting group. The model needs two.")
        strata: list[dict[str, Any]] = [
            {"mixture": each.record.name, "fishery": each.fishery, "year": each.year}
            | {"stratum": each.number, "start": each.start, "end": each.end}
            | {"sampled": mixture.sampled, "n": len(mixture.fish), "problem": mixture.problem}
            for each, mixture in zip(design.strata, ready.mixtures, strict=True)
        ]
        used = [each for each in strata if each["n"]]
        if len({each["stratum"] for each in used}) < 2:
            raise FishdbError("Only one stratum of the season has usable fish. A curve needs more.")
        years = sorted({each["year"] for each in used})
        notes = ready.notes
        if design.whole_seasons:
            notes.append(f"Left out for having no stratum: {listed(design.whole_seasons)}.")
        about: dict[str, Any] = {
            "baseline": records.baseline.name,
            "scheme": records.scheme.name,
            "fisheries": [f for f in design.fisheries if any(f == e["fishery"] for e in used)],
            "years": years,
            "calendar": [[week, *days] for week, days in design.calendar.items()],
            "strata": strata,
            "reported": list(groups),
            "notes": notes,
        }
        if cpue is not None:
            about |= _two_runs(groups, settings["late_groups"], [cpue[str(y)] for y in years])
        fish = [each.fish for each in ready.mixtures if len(each.fish)]
        return genetic_inputs(ready.baseline, fish, **about)

    def run(self, inputs: Inputs, settings: Settings, seed: int, progress: "Progress") -> Output:
        progress("Loading the sampler", 0)
        from assessment.genetics.seasonal.results import results
        from assessment.stats.genetics.seasonal.sampling import fit_seasons

        lengths = {name: settings[name] for name in ("chains", "draws", "tune", "thin")}
        options = SeasonalOptions(**lengths, conditional=settings["method"] == "conditional")
        data = seasonal_data(inputs)
        draws = fit_seasons(data, options, seed, progress)
        progress("Summarizing", 1)
        return results(inputs.data, data, draws)


def _chosen(
    assessment: Assessment, settings: Settings
) -> tuple[GeneticRecords, Design, dict[str, list[float | None]] | None]:
    stock, two_run = assessment.stock, settings["curve"] == TWO_RUN
    records = GeneticRecords(stock, settings["baseline"], settings["scheme"])
    first, last = settings["first_year"] or EARLIEST_YEAR, settings["last_year"] or LATEST_YEAR
    mixtures = [each for each in records.mixtures if not each.year or first <= each.year <= last]
    if records.mixtures and not mixtures:
        raise FishdbError(f"{stock} has no mixtures between first_year and last_year.")
    design = lay_out(stock, mixtures, settings["fisheries"], two_run)
    return records, design, weekly_cpue(stock, design) if two_run else None


def _two_runs(
    groups: tuple[str, ...], late_groups: str, cpue: list[list[float | None]]
) -> dict[str, Any]:
    late = names_in(late_groups, groups, "reporting group")
    if not 0 < len(late) < len(groups):
        raise FishdbError(
            "Set late_groups to the reporting groups of the late run, leaving the others for the "
            f"early run. The groups are: {', '.join(groups)}."
        )
    if (netted := sum(bool(week) for year in cpue for week in year)) < FEWEST_NETTED:
        raise FishdbError(
            f"The two-run model needs netting CPUE above zero in at least {FEWEST_NETTED} strata "
            f"of the sampled years, and there is some in {netted}. Enter or import it first."
        )
    return {"reported": list(RUNS), "late_groups": late, "cpue": cpue}


def seasonal_data(inputs: Inputs) -> SeasonalData:
    about = inputs.data
    baseline, samples = stored_genetics(inputs)
    fisheries, years = about["fisheries"], about["years"]
    weeks = [week for week, *_ in about["calendar"]]
    places = [
        (fisheries.index(each["fishery"]), years.index(each["year"]), weeks.index(each["stratum"]))
        for each in about["strata"]
        if each["n"]
    ]
    group_of, cpue = baseline.group_of, None
    if "cpue" in about:
        late = np.array([group in about["late_groups"] for group in baseline.groups], np.int64)
        group_of, cpue = late[group_of], np.array(about["cpue"], float)
    return SeasonalData(
        (len(fisheries), len(years), len(weeks)),
        np.array(places, np.int64),
        np.arange(len(samples)).repeat(about["sizes"]),
        np.concatenate([each.allele_counts(np.arange(len(each)), len(each)) for each in samples]),
        baseline.counts,
        baseline.loci.offsets,
        group_of,
        cpue,
    )
