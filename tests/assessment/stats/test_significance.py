import pytest
from pytest import approx
from scipy import stats

from assessment.stats.estimate import Estimate
from assessment.stats.samples import LengthSummary
from assessment.stats.significance import (
    TooFewFish,
    chi_square_test,
    mean_length_test,
    sex_ratio_test,
    two_proportion_test,
)


def table(*rows):
    return {group: dict(enumerate(row)) for group, row in enumerate(rows)}


def test_published_comparison_drops_the_rare_ages():
    # FDS 07-50, 2004: weir against subsistence harvest, at ages 1.2, 1.3, 2.2, 2.3, 2.1 and 2.4.
    test = chi_square_test(table([38, 118, 120, 145, 7, 4], [8, 85, 13, 85, 0, 2]))
    assert (test.statistic, test.df) == (approx(46.8, abs=0.05), 3)
    assert test.dropped_classes == (4, 5)


def test_named_classes_agree_with_scipy_uncorrected():
    test = chi_square_test(table([30, 3, 50], [20, 4, 9]), classes=[0, 1])
    expected = stats.chi2_contingency([[30, 3], [20, 4]], correction=False)
    assert (test.statistic, test.p_value) == approx((expected.statistic, expected.pvalue))


def test_a_thin_group_does_not_prevent_a_test_of_the_rest():
    test = chi_square_test(table([40, 10], [1, 1], [10, 40]))
    assert (test.statistic, test.dropped_groups) == (approx(36), (1,))


def test_a_small_group_that_differs_is_still_tested():
    assert chi_square_test(table([31, 124, 10, 53, 94], [6, 1, 3, 13, 5])).significant


@pytest.mark.parametrize("rows", [[], [[50, 50]], [[50, 0], [50, 0]], [[2, 1], [1, 2]]])
def test_sparse_tables_give_no_number(rows):
    assert isinstance(chi_square_test(table(*rows)), TooFewFish)


def test_published_sex_ratio():
    # FDS 18-19, 2015 subsistence harvest: 142 males among 271 sexed fish from 4,281.
    p = 142 / 271
    test = sex_ratio_test(Estimate(p, (1 - 271 / 4281) * p * (1 - p) / 270), 271)
    assert (test.z, test.p_value) == approx((0.82, 0.41), abs=0.005)


def test_two_sample_z_tests():
    lengths = mean_length_test(LengthSummary(50, 500, 3), LengthSummary(50, 510, 4))
    assert (lengths.z, lengths.p_value) == approx((-2, 2 * stats.norm.sf(2)))
    first, second = Estimate.from_se(0.55, 0.03), Estimate.from_se(0.5, 0.04)
    assert two_proportion_test(first, 200, second, 150).z == approx(1)


def test_z_tests_need_fish_and_a_variance():
    assert isinstance(sex_ratio_test(Estimate(0.75, 0.06), 4), TooFewFish)
    assert isinstance(sex_ratio_test(Estimate(1, 0), 40), TooFewFish)
    assert isinstance(
        mean_length_test(LengthSummary(50, 500), LengthSummary(50, 510, 4)), TooFewFish
    )


def test_a_named_class_that_is_too_rare_needs_the_limit_lowered():
    rows = [[100, 100, 1], [10, 20, 1]]
    assert isinstance(chi_square_test(table(*rows), classes=[0, 1, 2]), TooFewFish)
    forced = chi_square_test(table(*rows), classes=[0, 1, 2], least_expected=0)
    assert forced.statistic == approx(stats.chi2_contingency(rows).statistic)
