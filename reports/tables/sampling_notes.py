"""Words for how a composition was estimated."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from assessment.compositions import Component
from assessment.samples import Sample
from assessment.stats.composition import Classification
from assessment.stats.significance import ChiSquareTest
from fishdb.models import LengthType
from reports.formatting import listing, show
from reports.table import P_VALUE

_FALLBACKS = {
    "season_tallies": "the sample was not recorded by stratum",
    "too_few_strata": "the sample does not span two or more strata",
    "unknown_abundance": "there are no daily counts to weight strata by",
}
_OMISSIONS = {
    "too_few_samples": "had fewer than two usable samples",
    "no_fish_counted": "had no fish counted",
    "unknown_abundance": "had no count",
}


def p_value(value: float) -> str:
    text = show(value, P_VALUE)
    return (
        f"P < {text[1:]}" if text.startswith("<") else "P < 0.001" if not value else f"P = {text}"
    )


def _method(how: Classification, stratifiable: bool) -> str:
    if how.fallback:
        return f"pooled over the season, because {_FALLBACKS[how.fallback]}"
    words = "stratified by time" if how.method == "stratified" else "pooled over the season"
    if isinstance(how.test, ChiSquareTest) and stratifiable:
        found = "a difference" if how.test.significant else "no difference"
        words += f", as a chi-square test found {found} among strata ({p_value(how.test.p_value)})"
    return words


def _adjustments(how: Classification) -> Iterator[str]:
    for merge in how.merged:
        yield (
            f"The stratum {merge.label} had fewer than two usable samples "
            f"and was merged with {merge.into}."
        )
    for omission in how.omitted:
        yield f"The stratum {omission.label} {_OMISSIONS[omission.reason]} and was left out."
    if how.oversampled:
        yield "More fish were sampled than counted, so no finite population correction was made."


def method_notes(component: Component) -> list[str]:
    """One sentence for each method used, then every stratum that was merged or left out."""
    composition = component.composition
    used = {
        "age": composition.age,
        "sex": composition.sex,
        "age-sex class": composition.age_by_sex,
    }
    by_method = defaultdict(list)
    for name, how in used.items():
        if how:
            by_method[_method(how, component.sampled)].append(name)
    notes = [
        f"Proportions{f' by {listing(names)}' * (len(by_method) > 1)} are {words}."
        for words, names in by_method.items()
    ]
    adjustments = (text for how in used.values() if how for text in _adjustments(how))
    return [*notes, *dict.fromkeys(adjustments), *component.caveats]


def length_caveats(samples: Iterable[Sample]) -> list[str]:
    """Old tallies often give lengths only for the fish that were aged."""
    partial = any(
        not sample.single_fish
        and sample.length_types
        and not all(t.lengths for t in sample.tallies())
        for sample in samples
    )
    return ["Some tallied fish have no length on record, and are not in the means."] * partial


def length_note(component: Component) -> list[str]:
    sample = component.sample
    if not (sample and sample.length_types):
        return []
    first, *others = (str(LengthType(kind).label).lower() for kind in sample.length_types)
    notes = [f"Lengths are {first}, in millimeters, and are not weighted by stratum."]
    if others:
        notes.append(f"Fish measured {listing(others)} are left out of them.")
    return [*notes, *length_caveats([sample])]
