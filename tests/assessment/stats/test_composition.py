import pytest
from pytest import approx

from assessment.stats.ages import Age
from assessment.stats.composition import Stratum, apply_composition, estimate_composition
from assessment.stats.estimate import Estimate, product
from assessment.stats.samples import Tally
from assessment.stats.significance import TooFewFish
from assessment.stats.strata import Merge, Omission

YOUNG, OLD = Age(1, 2), Age(1, 3)


def stratum(label, abundance, young, old, variance=0.0):
    size = None if abundance is None else Estimate(abundance, variance)
    return Stratum(label, size, [Tally("unknown", YOUNG, young), Tally("unknown", OLD, old)])


def compose(strata, total=None, **settings):
    return estimate_composition(strata, total, **{"finite_population": False, **settings})


def young(composition):
    return composition.cells[None, YOUNG]


EARLY, LATE = stratum("early", 100, 8, 2), stratum("late", 300, 2, 8)


def test_published_stratified_ages():
    # FDS 07-50 Appendix C1 and Table 3, with the two age-2.4 fish that the table leaves out.
    ages = [
        Age.parse(age) for age in ["1.1", "0.3", "1.2", "2.1", "1.3", "2.2", "1.4", "2.3", "2.4"]
    ]
    counts = {
        654: [1, 0, 21, 0, 60, 15, 1, 17, 1],
        420: [4, 0, 37, 5, 52, 11, 2, 8, 0],
        528: [1, 1, 50, 0, 29, 7, 1, 12, 1],
        484: [5, 0, 64, 3, 23, 15, 1, 13, 0],
    }
    strata = [
        Stratum(
            str(size),
            Estimate(size),
            [Tally("unknown", *pair) for pair in zip(ages, row, strict=True)],
        )
        for size, row in counts.items()
    ]
    result = compose(strata, Estimate(2086), pooling="chi_square", finite_population=True)
    assert (result.age.method, result.age.test.df) == ("stratified", 9)
    assert result.age.test.statistic == approx(50.7, abs=0.05)
    assert (young(result).number.value, young(result).number.se) == approx((758, 40), abs=0.5)
    assert result.cells[None, OLD].number.se == approx(41, abs=0.5)
    assert result.age.strata[0].shares[None, OLD].number.value == approx(654 * 60 / 116)


def test_strata_give_the_weights_and_the_total_gives_the_scale():
    result = compose([EARLY, LATE], Estimate(800))
    variance = (0.25**2 + 0.75**2) * 0.16 / 9
    assert (young(result).proportion.value, young(result).proportion.variance) == approx(
        (0.35, variance)
    )
    assert (young(result).number.value, young(result).number.variance) == approx(
        (280, 800**2 * variance)
    )
    assert result.effective_sample_size == approx(16)


def test_each_classification_has_its_own_denominator():
    tallies = [
        Tally("female", YOUNG, 3),
        Tally("male", OLD, 1),
        Tally("male", None, 2),
        Tally("unknown", OLD, 6),
        Tally("unknown", None, 5),
    ]
    result = compose([Stratum("all", None, tallies)])
    assert young(result).proportion.value == approx(3 / 10)
    assert result.cells["female", None].proportion.value == approx(3 / 6)
    assert result.cells["female", YOUNG].proportion.value == approx(3 / 4)
    assert result.cells["female", OLD].n == 0
    assert result.cells[None, None].n == 17
    assert all(share.number is None for share in result.cells.values())


def test_ages_of_one_total_age_add_with_their_covariance():
    tallies = [Tally("male", OLD, 100), Tally("male", Age(2, 2), 50), Tally("male", YOUNG, 50)]
    five = compose([], Estimate(200), season_tallies=tallies).by_total_age[5]
    assert five.number.value == approx(150)
    assert five.proportion.variance == approx(0.75 * 0.25 / 199)


def test_a_thin_stratum_joins_its_neighbour():
    result = compose([EARLY, LATE, stratum("last", 100, 1, 0)])
    assert result.age.merged == (Merge("last", "late", 1),)
    assert young(result).proportion.value == approx(0.2 * 0.8 + 0.8 * 3 / 11)


def test_a_thin_stratum_can_be_omitted_and_the_rest_rescaled():
    result = compose([EARLY, LATE, stratum("last", 100, 1, 0)], Estimate(500), unsampled="omit")
    assert result.age.omitted == (Omission("last", "too_few_samples", 1),)
    assert young(result).number.value == approx(175)


@pytest.mark.parametrize("abundance", [0, -4])
def test_samples_from_a_stratum_with_no_net_passage_have_no_weight(abundance):
    result = compose([EARLY, LATE, stratum("last", abundance, 5, 0)])
    assert result.age.omitted == (Omission("last", "no_fish_counted", 5),)
    assert young(result).proportion.value == approx(0.35)


def test_samples_that_cannot_be_weighted_are_pooled_and_say_so():
    result = compose([EARLY, stratum("late", None, 2, 8)])
    assert (result.age.method, result.age.fallback) == ("pooled", "unknown_abundance")
    assert young(result).proportion.value == 0.5


@pytest.mark.parametrize(("total", "correction"), [(40, 0.75), (10, 0), (8, 1)])
def test_more_samples_than_fish_is_not_a_census(total, correction):
    result = compose([EARLY], Estimate(total), finite_population=True)
    assert young(result).proportion.variance == approx(correction * 0.16 / 9)
    assert result.age.oversampled == (total < 10)


def test_one_fish_has_no_variance_and_no_fish_has_no_cells():
    assert young(compose([stratum("all", 50, 1, 0)], Estimate(50))).number == Estimate(50, None)
    empty = compose([Stratum("all", Estimate(50), [Tally("unknown", None, 4)])], Estimate(50))
    assert (empty.cells, empty.age, empty.effective_sample_size) == ({}, None, None)


def test_season_tallies_serve_only_what_the_strata_cannot():
    season = [Tally("female", YOUNG, 10), Tally("female", OLD, 5), Tally("male", OLD, 5)]
    result = compose([EARLY, LATE], season_tallies=season)
    assert young(result).proportion.value == approx(0.35)
    assert result.cells["female", None].proportion.value == 0.75
    assert (result.sex.method, result.sex.fallback) == ("pooled", "season_tallies")
    assert result.cells[None, None].n == 20


def test_strata_are_pooled_only_when_a_test_finds_them_alike():
    alike = compose([stratum("a", 100, 20, 20), stratum("b", 900, 22, 18)], pooling="chi_square")
    assert (alike.age.method, young(alike).proportion.value) == ("pooled", 42 / 80)
    untested = compose([stratum("a", 100, 3, 0), stratum("b", 900, 0, 3)], pooling="chi_square")
    assert isinstance(untested.age.test, TooFewFish)
    assert young(untested).proportion.value == approx(0.1)


def test_error_in_one_stratum_falls_on_its_own_ages():
    strata = [stratum("a", 100, 10, 0, variance=400), stratum("b", 300, 0, 10)]
    result = compose(strata, Estimate(400, 400))
    assert young(result).number == Estimate(100, 400)
    assert result.cells[None, OLD].number == Estimate(300, 0)
    assert young(result).proportion.variance == approx((300 / 400**2) ** 2 * 400)


def test_an_unsampled_harvest_takes_goodmans_variance():
    sampled = compose([EARLY])
    number = young(apply_composition(sampled, Estimate(1000, 2500))).number
    assert (number.value, number.variance) == approx((800, (1e6 - 2500) * 0.16 / 9 + 0.64 * 2500))
    assert young(apply_composition(sampled, Estimate(1000, None))).number == Estimate(800, None)


def test_a_very_imprecise_product_keeps_a_positive_variance():
    assert product(Estimate(1, 9), Estimate(1, 4)).variance == 13


@pytest.mark.parametrize("setting", ["pooling", "unsampled"])
def test_a_misspelt_setting_is_refused(setting):
    with pytest.raises(ValueError):
        compose([EARLY], **{setting: "other"})
