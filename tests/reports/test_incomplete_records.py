"""Records that are valid but incomplete or at odds must never pass for whole."""

import datetime
from contextlib import suppress

import pytest
from django.utils import timezone
from matplotlib.figure import Figure as Canvas

from assessment.assess import Assessment
from fishdb import models
from fishdb.errors import FishdbError
from reports.document import Paragraph
from reports.documents import build_report
from reports.figures.seasons import daily_counts
from reports.selection import Selection
from reports.table import Table
from reports.tables import TABLES, build_table
from tests.builders import add_counts, add_figure, add_fish, add_fishery, add_tally, make_stock

pytestmark = pytest.mark.django_db


def words(stock):
    blocks = build_report("annual", stock).blocks
    parts = (part for each in blocks if isinstance(each, Paragraph) for part in each.parts)
    return "".join(part for part in parts if isinstance(part, str))


def printed(name, stock):
    return build_table(name, Selection(stock)).printed[0]


def test_operating_days_after_the_last_entry_are_not_silently_zero():
    stock = make_stock()
    add_counts(stock, [5, 5])
    site = stock.sites.get()
    models.Season.objects.create(site=site, year=2020, end_date=datetime.date(2020, 8, 31))
    assert "no record" in Assessment(stock).runs[2020].escapement.caveats[0]
    models.UndatedCount.objects.create(site=site, year=2020, period="after", counted=3)
    assert not Assessment(stock).runs[2020].escapement.caveats


def test_a_harvest_above_the_weir_that_is_not_used_is_mentioned():
    stock = make_stock()
    add_counts(stock, [100])
    add_figure(stock, "reported_harvest", 10, fishery=add_fishery(stock, "Nets"))
    add_figure(stock, "harvest_above", 30, se=0)
    run = Assessment(stock).runs[2020]
    assert (run.escapement.value, run.total_run.value) == (100, 110)
    assert "not subtracted" in run.escapement.caveats[0]


def test_a_few_single_fish_do_not_silently_displace_a_tally():
    stock = make_stock()
    add_tally(stock, 300, "1.3")
    add_fish(stock, 2, "1.2")
    assert "Tallies of 300 fish are set aside" in printed("composition", stock).notes[0]


def test_a_small_undated_tally_does_not_silently_displace_dated_ones():
    stock = make_stock()
    day = datetime.date(2020, 6, 1)
    add_tally(stock, 300, "1.3", start_date=day, end_date=day)
    add_tally(stock, 3, "1.2")
    assert "by date hold 300 fish" in printed("composition", stock).notes[0]


def test_a_few_dated_tallies_do_not_displace_the_whole_season():
    stock = make_stock()
    day = datetime.date(2020, 6, 1)
    add_tally(stock, 10, "1.2", start_date=day, end_date=day)
    add_tally(stock, 10, "1.2")
    add_tally(stock, 90, "1.3")
    shares = Assessment(stock).compositions.weir(2020).composition.by_total_age
    assert shares[5].proportion.value == 0.9


def test_strata_weighted_by_an_incomplete_count_say_so():
    stock = make_stock()
    models.StockSettings.objects.create(stock=stock, stratum_starts="3 Jun")
    add_counts(stock, [50, None, 50])
    add_fish(stock, 5, "1.2")
    add_fish(stock, 5, "1.3", "2020-06-03")
    assert "nothing to the weights" in printed("composition", stock).notes[0]


def test_withheld_and_broken_seasons_have_no_run_timing():
    stock = make_stock()
    add_counts(stock, [5, 5], "2018-06-01")
    add_counts(stock, [5, None, 5], "2019-06-01")
    add_counts(stock, [7, 7])
    add_figure(stock, "count", None, site=stock.sites.get(), adopted=True, reason="Flood")
    table = printed("timing", stock)
    assert [row.cells[1] for row in table.rows] == [2018]
    assert "In 2019–2020, the season at the weir has no total" in table.notes[-1]
    text = words(stock)
    assert "the count at Weir, which is withheld (Flood)" in text
    assert "totaled" not in text
    assert "half had passed" not in text


def test_a_mean_date_needs_every_year():
    stock = make_stock()
    add_counts(stock, [30, 30, 40], "2019-06-01")
    add_counts(stock, [30, 30])
    models.UndatedCount.objects.create(
        site=stock.sites.get(), year=2020, period="after", counted=40
    )
    *_, midpoint, third_quartile = printed("timing", stock).rows[-1].cells
    assert (midpoint.month, midpoint.day, third_quartile) == (6, 2, None)


def test_a_season_under_way_has_no_share_passed():
    stock = make_stock()
    add_counts(stock, [5], timezone.localdate().isoformat())
    (row,) = build_table("daily-counts", Selection(stock)).tidy.rows
    assert row.cells[-3:-1] == [5, None]


@pytest.mark.parametrize(("counts", "keys"), [([5, 0, 5], 0), ([5, None, 5], 2)])
def test_the_daily_figure_marks_days_not_counted(counts, keys):
    stock, canvas = make_stock(), Canvas(layout="constrained")
    add_counts(stock, counts)
    daily_counts(Selection(stock)).draw(canvas)
    assert sum(len(legend.texts) for legend in canvas.legends) == keys


def test_an_expanded_harvest_among_reported_ones_is_marked():
    stock = make_stock()
    nets = add_fishery(stock, "Nets", unreturned_factor=0.5)
    add_figure(stock, "fishery_harvest", 80, se=0, fishery=nets)
    assert "the total, not the part reported" in printed("history", stock).notes[-1]


def test_the_reason_for_an_adopted_figure_is_not_under_every_table():
    stock = make_stock()
    add_counts(stock, [100])
    nets = add_fishery(stock, "Nets")
    add_figure(stock, "reported_harvest", 50, fishery=nets)
    add_figure(stock, "fishery_harvest", 40, se=0, fishery=nets, adopted=True, reason="Recount")
    assert printed("runs", stock).notes[-1] == "In 2020, the nets harvest is an adopted figure."
    assert "40 fish, although 50 were reported" in words(stock)
    assert "adopted figure: Recount" in words(stock)


@pytest.mark.parametrize("counts", [[60, 40], [60, -5], [0, 0], [-9, 2], [None, None], [1, 0]])
@pytest.mark.parametrize(("age", "sex"), [("1.3", "male"), ("", "male"), ("1.3", "unknown")])
def test_odd_records_give_a_report_whose_tables_all_stand_alone(counts, age, sex):
    stock = make_stock()
    models.StockSettings.objects.create(stock=stock, stratum_starts="2 Jun")
    add_counts(stock, counts)
    nets, rods = add_fishery(stock, "Nets"), add_fishery(stock, "Rods", share_above_weir=0.5)
    add_figure(stock, "reported_harvest", 20, fishery=nets)
    add_figure(stock, "fishery_harvest", 2, fishery=rods)
    add_fish(stock, 3, "1.2")
    add_fish(stock, 3, age, "2020-06-02", sex)
    add_fish(stock, 2, age, sex=sex, fishery=nets)
    document = build_report("annual", stock)
    blocks = [*document.blocks, *(item for each in document.appendices for item in each.items)]
    offered, selection = set(), Selection(stock)
    for name in TABLES:
        with suppress(FishdbError):  # Those that need a fit, or more years.
            offered.update(table.name for table in build_table(name, selection).printed)
    assert {block.name for block in blocks if isinstance(block, Table)} <= offered
