"""The kinds of file, one module for each that needs interpreting."""

from fishdb import models
from fishdb.errors import FishdbError
from fishdb.importers.kinds.asl import Asl
from fishdb.importers.kinds.base import Kind
from fishdb.importers.kinds.brood_table import BroodTable
from fishdb.importers.kinds.counts import Counts
from fishdb.importers.kinds.genetic_records import Collections, Markers, Mixtures, ReportingGroups
from fishdb.importers.kinds.genotypes import Genotypes
from fishdb.importers.kinds.harvests import FishTickets, HarvestTotals
from fishdb.importers.kinds.permits import Permits
from fishdb.importers.kinds.plain import Plain, StockFisheries
from fishdb.importers.kinds.run_table import RunTable
from fishdb.importers.kinds.sample_tallies import SampleTallies
from fishdb.importers.kinds.swhs import Swhs

_GOAL = {
    "kind": "type, goal type",
    "lower": "lower bound, lower goal",
    "upper": "upper bound, upper goal",
}
_STOCKS_GOAL = {"stock": "stock slug, system", "first_year": "initial year, year implemented"}
_SEASON = {"start_date": "start, weir in, first day", "end_date": "end, weir out, last day"}

KINDS: dict[str, Kind] = {
    kind.name: kind
    for kind in (
        Counts(),
        Asl(),
        Permits(),
        FishTickets(),
        Swhs(),
        RunTable(),
        BroodTable(),
        Genotypes("baseline", "A genetic baseline: rubias, GENEPOP or BAYES"),
        Genotypes("mixture", "Genotypes of mixtures: rubias, GENEPOP or BAYES"),
        Genotypes("reruns", "Fish genotyped again for quality control"),
        HarvestTotals(),
        SampleTallies(),
        Plain("strata", models.Stratum, {"start_date": "start, from, date"}),
        Plain("seasons", models.Season, _SEASON),
        Plain("undated-counts", models.UndatedCount),
        Plain("permit-totals", models.PermitTotal),
        Plain("annual-figures", models.AnnualFigure),
        Plain("annual-ages", models.AnnualAge),
        Plain("goals", models.EscapementGoal, _GOAL | _STOCKS_GOAL),
        Plain("reference-goals", models.ReferenceGoal, _GOAL),
        Plain("age-class-runs", models.AgeClassRun),
        Plain("covariates", models.Covariate, {"year": "brood year"}),
        Plain("interviews", models.Interview),
        Plain("interview-summaries", models.InterviewSummary),
        Plain("interview-tallies", models.InterviewTally),
        Markers(),
        Collections(),
        ReportingGroups(),
        Mixtures(),
        Plain("netting-cpue", models.NettingCpue, {"cpue": "catch per unit effort"}),
        Plain("species", models.Species),
        Plain("stocks", models.Stock),
        Plain("settings", models.StockSettings),
        Plain("sites", models.Site),
        Plain("fisheries", models.Fishery),
        StockFisheries("stock-fisheries", models.StockFishery),
    )
}


def kind_named(name: str) -> Kind:
    if name not in KINDS:
        raise FishdbError(f'There is no kind "{name}". The kinds are: {", ".join(KINDS)}.')
    return KINDS[name]
