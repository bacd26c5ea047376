from datetime import date, timedelta

from pytest import approx

from assessment.stats.timing import cumulative_curve, mean_curve, share_estimated

START = date(2001, 6, 1)


def curve(counts, start=START, **undated):
    return cumulative_curve({start + timedelta(i): n for i, n in enumerate(counts)}, **undated)


def test_a_blank_day_is_not_a_zero():
    season = curve([40, None, 0])
    assert [(day.fish, day.cumulative) for day in season.days] == [(40, 40), (None, 40), (0, 40)]
    assert season.uncounted == (date(2001, 6, 2),)
    assert curve([None]).total is None


def test_quartiles_are_the_first_days_that_reach_each_share():
    assert [day.day for day in curve([25, 24, 1, 50]).quartiles] == [1, 3, 4]
    assert curve([0, 0]).quartiles == (None, None, None)


def test_a_quartile_among_undated_fish_has_no_date():
    assert curve([10, 20], before=30, after=40).quartiles == (None, date(2001, 6, 2), None)


def test_mean_curve_lines_up_leap_years():
    days = mean_curve(
        {2003: curve([1, 3], date(2003, 2, 28)), 2004: curve([2, 1, 1], date(2004, 2, 28))}
    )
    assert [(day.month, day.day, day.minimum, day.mean, day.maximum) for day in days] == [
        (2, 28, 0.25, 0.375, 0.5),
        (2, 29, 0.25, 0.5, 0.75),
        (3, 1, 1, 1, 1),
    ]


def test_mean_curve_marks_days_on_which_a_year_is_undated():
    days = mean_curve({2001: curve([1], after=1), 2002: curve([1, 1], date(2002, 6, 1))})
    assert [(day.mean, day.undated_years) for day in days] == [(0.5, 0), (0.75, 1)]


def test_mean_curve_runs_past_new_year():
    days = mean_curve({2001: curve([1, 1], date(2001, 12, 31))})
    assert [(day.month, day.mean) for day in days] == [(12, 0.5), (1, 1)]


def test_published_share_estimated():
    # FDS 23-11 Appendix A1, 2011.
    share = share_estimated(6026, 2936, 2835)
    assert (share.inseason, share.postseason) == approx((0.49, 0.47), abs=0.005)
    assert share_estimated(0, 0) is None
