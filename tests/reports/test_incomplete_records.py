"""Records that are valid but incomplete or at odds must never pass for whole."""

import datetime
import json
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
from reports.writers import write_table
from tests.builders import add_counts, add_figure, add_fish, add_fishery, add_tally, make_stock

pytestmark = pytest.mark.django_db


def words(stock):
    blocks = build_report("annual", stock).blocks
    parts = (part for each in blocks if isinstance(each, Paragraph) for part in each.parts)
    return "".join(part for part in parts if isinstance(part, str))


def tidy(name, stock, **more):
    return json.loads(write_table(build_table(name, Selection(stock, **more)), "json"))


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
    (row,) = tidy("daily-counts", stock)
    assert (row["cumulative"], row["cumulative_share"]) == (5, None)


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


@pytest.mark.parametrize(
    ("fault", "missing", "said"), [("absent", 1, "no record"), ("partial", 0, "only in part")]
)
def test_an_absent_or_part_day_follows_the_count_into_every_tidy_table(fault, missing, said):
    stock = make_stock()
    day = add_counts(stock, [50, 20, 50, 10])[1]
    day.partial = True
    day.delete() if fault == "absent" else day.save()
    add_figure(stock, "harvest_below", 0, se=0)
    add_tally(stock, 10, "1.2")
    (season,) = tidy("counts", stock)
    assert (season["complete"], season["days_not_counted"]) == (False, missing)
    for name in ("counts", "runs", "history", "timing", "run-by-age"):
        assert said in tidy(name, stock)[0]["note"], name
    assert said in tidy("brood", stock)[0]["escapement_note"]
    assert said in tidy("query", stock, choices={"to": "3 Jun"})[0]["note"]
    assert tidy("query", stock, choices={"from": "3 Jun"})[0]["note"] is None


def test_an_estimate_without_an_se_never_shows_an_se_of_zero():
    stock = make_stock()
    add_counts(stock, [50, 20])
    models.DailyCount.objects.filter(counted=20).update(counted=None, estimated=20)
    add_figure(stock, "harvest_below", 30, se=0)
    add_tally(stock, 10, "1.2")
    assert tidy("counts", stock)[0]["total_se"] is None
    errors = {row["quantity"]: row["se"] for row in tidy("runs", stock)}
    assert {name: se for name, se in errors.items() if se is not None} == {"harvest": 0}
    assert {row["number_se"] for row in tidy("composition", stock) if row["n"]} == {None}


def test_a_file_of_only_returned_permits_is_not_silently_all_of_them():
    stock = make_stock()
    nets = add_fishery(stock, "Nets", unreturned_factor=0.5)
    models.Permit.objects.create(fishery=nets, year=2020, number="1", returned=True)
    models.PermitHarvest.objects.create(fishery=nets, year=2020, species=stock.species, fish=9)
    assert "not expanded" in Assessment(stock).runs[2020].harvest.caveats[0]
    models.PermitTotal.objects.create(fishery=nets, year=2020, issued=1, returned=1)
    assert not Assessment(stock).runs[2020].harvest.caveats


def test_a_query_of_one_year_knows_of_the_harvest_above_the_weir_in_earlier_ones():
    stock = make_stock()
    add_counts(stock, [100])
    add_figure(stock, "harvest_above", 30, 2019, se=0)
    (row,) = tidy("query", stock, years=range(2020, 2021))
    assert (row["estimate"], "above the weir" in row["note"]) == (None, True)


@pytest.mark.parametrize("choice", [{"least": "nan"}, {"most": "0,4"}, {"to": "1 Jun, 9 Jul"}])
def test_a_query_does_not_guess_at_its_bounds(choice):
    with pytest.raises(FishdbError, match=next(iter(choice.values()))):
        tidy("query", make_stock(), choices=choice)


def test_a_whole_season_is_not_passed_off_as_that_to_a_date():
    with pytest.raises(FishdbError, match="cannot be had as of a date"):
        tidy("counts", make_stock(), as_of=datetime.date(2020, 6, 1))


def test_fish_that_a_composition_leaves_out_are_mentioned():
    stock = make_stock()
    models.StockSettings.objects.create(stock=stock, youngest_age=4)
    day = datetime.date(2020, 6, 1)
    add_tally(stock, 60, "1.2", start_date=day, end_date=day)
    add_tally(stock, 90, "1.2")
    add_tally(stock, 7, "1.1")
    notes = printed("composition", stock).notes[0]
    assert "the 60 fish tallied by date, of 97" in notes
    assert "age limits leave out 7 " in notes


def test_a_tally_across_two_strata_is_not_credited_to_the_first():
    stock = make_stock()
    models.StockSettings.objects.create(stock=stock, stratum_starts="2 Jun")
    first, second = add_counts(stock, [50, 50])
    add_tally(stock, 10, "1.2", start_date=first.date, end_date=second.date)
    assert tidy("sampling", stock) == []


def test_a_stratum_too_thin_for_a_test_is_named():
    stock = make_stock()
    models.StockSettings.objects.create(stock=stock, stratum_starts="2 Jun, 3 Jun")
    for day, fish in zip(add_counts(stock, [90, 90, 90]), (20, 20, 1), strict=True):
        for age in ("1.2", "1.3"):
            add_tally(stock, fish, age, start_date=day.date, end_date=day.date)
    (row,) = (row for row in tidy("tests", stock) if row["test"] == "age_among_strata")
    assert (row["df"], row["remark"]) == (1, "ages 1.2, 1.3; without 3 Jun")
