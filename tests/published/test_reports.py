"""Three published reports, reproduced from the demo records."""

import shutil
from collections import Counter

import pytest
from django.db import transaction

from assessment.stats.samples import LengthSummary
from assessment.stats.significance import mean_length_test
from fishdb.demo import load_demo
from fishdb.site.paths import bundled
from tests.published import editions
from tests.published.oracle import Expected, read_expected
from tests.published.results import Results

EXPECTED = list(read_expected())
SIZES = {
    "coho_age_sex_composition": 192,
    "coho_annual_averages": 7,
    "coho_escapement_total_run": 36,
    "coho_exploitation_rates": 16,
    "coho_weir_percent_estimated": 22,
    "sockeye_age_sex_composition": 2065,
    "sockeye_annual_averages": 15,
    "sockeye_brood_table": 203,
    "sockeye_exploitation_rates": 24,
    "sockeye_run_timing_midpoints": 14,
    "sockeye_sport_commercial_by_age": 442,
    "sockeye_stratum_age_composition": 1088,
    "sockeye_subsistence_expansion": 2,
    "sockeye_tests": 43,
    "sockeye_total_run_by_age": 68,
}

UNMATCHED = {
    # The report simulated this SE and got 5.3; fishdb uses the delta method.
    "coho_exploitation_rates 2018 total se_percent": 5.15,
    # The report's mean lengths include unaged fish, whose lengths it does not give apart. The last
    # test here gets 10.8 and 5.3 from the printed means.
    "sockeye_tests 2015 length_between_components buskin_weir vs louise_weir z": 7.19,
    "sockeye_tests 2016 length_between_components buskin_weir vs subsistence z": 4.91,
}
"""Results that fishdb does not give, with what it gives instead."""

AS_PRINTED_ONLY = {
    # Simulated in the report (4.4) and in the recomputation (4.36).
    "coho_exploitation_rates 2019 total se_percent": 4.33,
}
"""Results that match the report, but not the recomputation to all its digits."""


def compute(rows):
    results = Results()
    return {(row.report, row.label): results.value(row) for row in rows}


@pytest.fixture(scope="module")
def values(django_db_setup, django_db_blocker, tmp_path_factory):
    """By report and label, fishdb's values to set against the printed and the recomputed ones.

    They differ only for FDS 07-50, which was recomputed with the sport SEs of its text.
    """
    root = tmp_path_factory.mktemp("demo")
    shutil.copytree(bundled("fixtures") / "demo" / "buskin-river", root / "river")
    printed, recomputed = {}, {}
    with django_db_blocker.unblock(), transaction.atomic():
        load_demo(root)
        for report in sorted({row.report for row in EXPECTED}):
            rows = [row for row in EXPECTED if row.report == report]
            averages = [row for row in rows if "years" in row.about]
            yearly = [row for row in rows if "years" not in row.about]
            with transaction.atomic():
                editions.revert_to(report)
                recomputed |= compute(yearly)
                if report == "FDS 07-50":
                    editions.use_implied_sport_errors()
                    printed |= compute(yearly)
                editions.drop_provisional_figures()
                recomputed |= compute(averages)
                transaction.set_rollback(True)
        transaction.set_rollback(True)
    return {key: (printed.get(key, value), value) for key, value in recomputed.items()}


@pytest.mark.django_db
@pytest.mark.parametrize("file", SIZES)
def test_published_results_are_reproduced(values, file):
    rows = [row for row in EXPECTED if row.file == file]
    wrong = []
    for row in rows:
        value, precise = values[row.report, row.label]
        if row.label in UNMATCHED:
            right = not row.matches_printed(value) and round(value, 2) == UNMATCHED[row.label]
        elif row.label in AS_PRINTED_ONLY:
            right = row.matches_printed(value) and round(value, 2) == AS_PRINTED_ONLY[row.label]
        else:
            right = row.matches_printed(value) and row.matches_recomputed(precise)
        if not right:
            wanted = f"{row.printed} ({row.recomputed}) of {row.source}"
            wrong.append(f"{row.label}: {value} ({precise}), not {wanted}")

    assert len(rows) == SIZES[file]
    assert not wrong, "\n".join([f"{len(wrong)} differ:", *wrong])


def test_every_expected_result_is_checked_once():
    assert Counter(row.file for row in EXPECTED) == SIZES
    assert len({(row.report, row.label) for row in EXPECTED}) == len(EXPECTED) == 4237
    assert {*UNMATCHED, *AS_PRINTED_ONLY} <= {row.label for row in EXPECTED}


def test_the_oracle_refuses_a_near_miss_and_a_missing_value():
    row = Expected("file", "FDS 07-50", {}, "percent", "26.9", "26.940")

    assert [row.matches_printed(value) for value in (27.04, 27.06, None)] == [True, False, False]
    assert [row.matches_recomputed(value) for value in (26.9404, 26.941)] == [True, False]


@pytest.mark.parametrize(
    ("first", "second", "z"),
    [
        (LengthSummary(367, 513, 2), LengthSummary(100, 445, 6), 10.7517),  # Tables 6 and 7
        (LengthSummary(361, 498, 3), LengthSummary(210, 517, 2), -5.2697),  # Tables 10 and 11
    ],
)
def test_length_tests_of_fds_18_19_follow_from_its_means_of_all_fish(first, second, z):
    assert mean_length_test(first, second).z == pytest.approx(z, abs=5e-5)
