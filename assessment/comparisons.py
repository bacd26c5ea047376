"""Tests of age, sex and length within a year's samples and between them."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from assessment.assess import Assessment
from assessment.compositions import Component
from assessment.stats import significance
from assessment.stats.loglinear import LogLinearModel, select_model
from assessment.stats.samples import count_ages, count_sexes, length_at_age
from assessment.stats.significance import ChiSquareTest, TooFewFish, ZTest

Outcome = ChiSquareTest | ZTest | LogLinearModel | TooFewFish

TESTS = {
    "sex_ratio": "Share of males against a half",
    "length_by_sex": "Length, males against females",
    "age_among_strata": "Age among strata",
    "sex_among_strata": "Sex among strata",
    "age_sex_time": "Age-sex-time log-linear model",
    "age_between": "Age between samples",
    "sex_between": "Sex between samples",
    "male_share_between": "Share of males between samples",
    "length_between": "Length between samples",
}


@dataclass(frozen=True)
class Comparison:
    test: str
    first: Component
    outcome: Outcome
    second: Component | None = None
    second_stock: Assessment | None = None
    """Set when the second sample is of another stock in the drainage."""


def compare(assessment: Assessment, year: int) -> list[Comparison]:
    own = [each for each in assessment.compositions[year].values() if each.sampled]
    found = [Comparison(test, each, outcome) for each in own for test, outcome in _within(each)]
    for first, second in combinations(own, 2):
        found += [
            Comparison(test, first, result, second) for test, result in _between(first, second)
        ]
    if weir := assessment.compositions.weir(year):
        for other in assessment.companions:
            if theirs := other.compositions.weir(year):
                outcomes = _between(weir, theirs)
                found += [Comparison(test, weir, each, theirs, other) for test, each in outcomes]
    return found


def _within(component: Component) -> Iterator[tuple[str, Outcome]]:
    composition, strata = component.composition, component.strata
    if composition.sex:
        males = composition.cells["male", None].proportion
        yield "sex_ratio", significance.sex_ratio_test(males, composition.sex.n)
    if component.sample and component.sample.length_types:
        lengths = length_at_age(component.sample.tallies())
        by_sex = lengths.get(("male", None)), lengths.get(("female", None))
        yield "length_by_sex", significance.mean_length_test(*by_sex)
    ages = {stratum.label: count_ages(stratum.tallies) for stratum in strata}
    sexes = {stratum.label: count_sexes(stratum.tallies) for stratum in strata}
    if len(strata) > 1 and any(ages.values()):
        yield "age_among_strata", significance.chi_square_test(ages)
    if len(strata) > 1 and any(sexes.values()):
        yield "sex_among_strata", significance.chi_square_test(sexes)
        yield "age_sex_time", select_model(strata)


def _between(first: Component, second: Component) -> Iterator[tuple[str, Outcome]]:
    if not (first.sample and second.sample):
        return
    tallies = {"first": first.sample.tallies(), "second": second.sample.tallies()}
    for test, count in (("age_between", count_ages), ("sex_between", count_sexes)):
        yield test, significance.chi_square_test({name: count(t) for name, t in tallies.items()})
    one, other = first.composition, second.composition
    if one.sex and other.sex:
        males = one.cells["male", None].proportion, other.cells["male", None].proportion
        yield (
            "male_share_between",
            significance.two_proportion_test(males[0], one.sex.n, males[1], other.sex.n),
        )
    # Lengths of different types cannot be compared.
    if (
        first.sample.length_types
        and first.sample.length_types[:1] == second.sample.length_types[:1]
    ):
        means = (length_at_age(each).get((None, None)) for each in tallies.values())
        yield "length_between", significance.mean_length_test(*means)
