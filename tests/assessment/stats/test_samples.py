import numpy as np
import pytest
from pytest import approx
from scipy import stats

from assessment.stats.ages import Age
from assessment.stats.samples import LengthSummary, Tally, length_at_age


def test_ages_sort_by_total_age_then_freshwater_age():
    columns = ["1.0", "0.2", "1.1", "0.3", "1.2", "2.1", "1.3", "2.2", "1.4", "2.3", "3.2"]
    assert [str(age) for age in sorted(map(Age.parse, sorted(columns)))] == columns
    assert Age.parse("1.3").total == 5


@pytest.mark.parametrize("text", ["", "13", "1.", "1.30", "-1.3", "unaged"])
def test_other_notations_are_refused(text):
    with pytest.raises(ValueError, match="European"):
        Age.parse(text)


def test_combined_summaries_equal_the_summary_of_all_the_fish():
    rng = np.random.default_rng(1)
    groups = [rng.normal(mean, 25, n) for mean, n in [(350, 1), (480, 12), (540, 40)]]
    fish = np.concatenate(groups)
    combined = LengthSummary.combine(LengthSummary.of(group) for group in groups)
    assert (combined.n, combined.minimum, combined.maximum) == (53, fish.min(), fish.max())
    assert (combined.mean, combined.se) == approx((fish.mean(), stats.sem(fish)))


def test_what_one_group_lacks_is_unknown_for_the_whole():
    combined = LengthSummary.combine([LengthSummary(3, 500), LengthSummary.of([400])])
    assert combined == LengthSummary(4, 475, None, None, None)
    assert LengthSummary.combine([]) is None


def test_length_margins_count_each_measured_fish_once():
    age = Age(1, 3)
    lengths = length_at_age(
        Tally(sex, fish_age, 1, LengthSummary.of([length]))
        for sex, fish_age, length in [("male", age, 5), ("male", None, 7), ("unknown", age, 9)]
    )
    assert {cell: (summary.n, summary.mean) for cell, summary in lengths.items()} == {
        ("male", age): (1, 5),
        ("male", None): (2, 6),
        (None, age): (2, 7),
        (None, None): (3, 7),
    }


@pytest.mark.parametrize(("sex", "n"), [("F", 1), ("male", -1)])
def test_impossible_tallies_are_refused(sex, n):
    with pytest.raises(ValueError):
        Tally(sex, None, n)
