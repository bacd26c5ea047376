"""The annual report's genetics section, for a stock with mixtures in the report's years."""

from dataclasses import dataclass, field, replace

from reports.document import Appendix, Block
from reports.documents.frame import section
from reports.documents.genetics import baseline, estimates, methods
from reports.documents.genetics.study import Study
from reports.documents.prose import say
from reports.selection import Selection

TITLE = "Genetic Stock Identification"


@dataclass(frozen=True)
class Genetics:
    methods: list[Block] = field(default_factory=list)
    results: list[Block] = field(default_factory=list)
    appendices: list[Appendix] = field(default_factory=list)


def _awaits_mixtures(study: Study, last_year: int) -> bool:
    """Whether a baseline had been begun by then, and nothing has yet been compared with it."""
    if not study.view.has_baseline or study.stock.mixtures.exists():
        return False
    years = (each.date.year if each.date else each.year for each in study.view.records.collections)
    return any(year is None or year <= last_year for year in years)


def genetics(selection: Selection, years: list[int]) -> Genetics:
    # The report's chosen fit is of the spawner-recruit model.
    study = Study(replace(selection, fit=None))
    if not (study.mixtures or _awaits_mixtures(study, years[-1])):
        return Genetics()
    how = list(methods.laboratory(study))
    found: list[Block] = []
    if sentences := baseline.collections_sentences(study):
        found.append(say(*sentences))
    found += baseline.quality(study)
    if view := study.composition:
        how += methods.mixture_model(view, bool(estimates.harvests(study, view)))
        found += estimates.composition(study, view)
    elif study.seasonal or study.two_run:
        found.append(say("The stock-composition report gives the seasonal model's estimates."))
    else:
        found.append(say(study.why_no_estimates))
    return Genetics(
        list(section(TITLE, how, 2)),
        list(section(TITLE, found, 2)),
        [Appendix("Genetic baseline", study.collections.tables)],
    )
