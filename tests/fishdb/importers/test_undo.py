import pytest

from fishdb.errors import FishdbError
from fishdb.importers.undo import undo_import
from fishdb.models import DailyCount, Fishery, Permit, PermitHarvest, Site, Stock
from tests.fishdb.importers.helpers import days, estimates, load, sampled

pytestmark = pytest.mark.django_db

COUNTS = "date,count / 2018-06-13,40"


def test_undo_removes_all_that_was_added_and_keeps_its_history():
    made_by = load("permits", "permit,date,red / 1,2018-06-13,5").stored
    assert undo_import(made_by) == []
    assert [m.objects.count() for m in (Stock, Fishery, Permit, PermitHarvest)] == [0, 0, 0, 0]
    assert [version.history_type for version in PermitHarvest.history.all()] == ["-", "+"]
    with pytest.raises(FishdbError, match="undone already"):
        undo_import(made_by)


def test_undoing_a_replace_restores_the_old_values():
    first = load("counts", COUNTS).stored
    second = load("counts", "date,count / 2018-06-13,45 / 2018-06-14,1", replace=True).stored
    with pytest.raises(FishdbError, match="changed since"):
        undo_import(first)
    undo_import(second)
    assert days() == {"2018-06-13": 40}
    undo_import(first)
    assert days() == {}


def test_undoing_a_replace_brings_back_removed_fish():
    load("asl", "date,age / 2018-06-13,1.3 / 2018-06-13,1.2")
    undo_import(load("asl", "date,age / 2018-06-13,2.2", replace=True).stored)
    assert sampled("age") == {"1.3": 1, "1.2": 1}


def test_a_later_edit_is_never_lost():
    made_by = load("counts", f"{COUNTS} / 2018-06-14,1").stored
    day = DailyCount.objects.first()
    day.counted = 41
    day.save()
    with pytest.raises(FishdbError, match="2018-06-13"):
        undo_import(made_by)
    assert days() == {"2018-06-13": 41, "2018-06-14": 1}


def test_what_later_records_need_stays():
    made_by = load("counts", COUNTS).stored
    load("counts", "date,count / 2019-06-13,7")
    assert len(undo_import(made_by)) == 2
    assert (days(), Site.objects.count()) == ({"2019-06-13": 7}, 1)


def test_a_fishery_with_later_harvests_stays_in_the_run():
    made_by = load("permits", "date,red / 2018-06-13,5").stored
    load("permits", "date,red / 2019-06-13,7")
    undo_import(made_by)
    assert estimates("harvest") == {2019: 7}
