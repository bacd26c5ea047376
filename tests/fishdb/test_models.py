import datetime

import pytest
from django.apps import apps
from django.core.exceptions import ValidationError
from django.db import IntegrityError, models

from fishdb import models as m
from fishdb.models.base import Record
from tests.fishdb.records import DAY, make

pytestmark = pytest.mark.django_db

HELD_BY_THE_DATABASE = [
    (m.Stock, {"simulated": True}, "simulated"),
    (m.StockSettings, {"stratum_days": 7}, "either"),
    (m.StockFishery, {"share_above_weir": 1.5}, "1"),
    (m.EscapementGoal, {"upper": 10}, "before"),
    (m.Site, {"first_year": 2010, "last_year": 2009}, "before"),
    (m.DailyCount, {"estimated_se": 3}, "needs the number"),
    (m.UndatedCount, {"counted": None}, "Give the fish"),
    (m.PermitTotal, {"returned": 101}, "no more can be returned"),
    (m.SurveyEstimate, {"species": None}, "need a species"),
    (m.Fish, {"length": 0}, "not measured"),
    (m.SampleTally, {"measured": 21}, "More were measured"),
    (m.AnnualFigure, {"adopted": True}, "Say why"),
    (m.AnnualFigure, {"quantity": "count"}, "needs its site"),
    (m.AnnualFigure, {"quantity": "fishery_harvest"}, "needs its fishery"),
    (m.AnnualAge, {"unit": "proportion"}, "from 0 to 1"),
]
HELD_BY_VALIDATION = [
    (m.DailyCount, {"counted": float("inf")}, "ordinary number"),
    (m.DailyCount, {"date": datetime.date(18, 7, 26)}, "cannot be right"),
    (m.Season, {"start_date": datetime.date(2017, 6, 1)}, "not in 2018"),
    (m.Fish, {"date": None, "year": None}, "at least the year"),
    (m.Fishery, {"name": "Total run"}, "Choose another"),
    (m.StockSettings, {"stratum_starts": "31 Jun"}, "not a day"),
]


@pytest.mark.parametrize(("model", "values", "message"), HELD_BY_THE_DATABASE + HELD_BY_VALIDATION)
def test_validation_refuses(model, values, message):
    record = make(model)
    record.full_clean()
    for name, value in values.items():
        setattr(record, name, value)
    with pytest.raises(ValidationError, match=message):
        record.full_clean()


@pytest.mark.parametrize(("model", "values"), [case[:2] for case in HELD_BY_THE_DATABASE])
def test_database_refuses(model, values):
    rows = model.objects.filter(pk=make(model).pk)
    with pytest.raises(IntegrityError):
        rows.update(**values)


@pytest.mark.parametrize("model", [m.DailyCount, m.Permit, m.SurveyEstimate, m.AnnualFigure])
def test_database_refuses_a_second_copy(model):
    record = make(model)
    record.pk = None
    with pytest.raises(IntegrityError):
        record.save()


def test_goals_of_one_type_may_not_overlap():
    stock = make(m.EscapementGoal, last_year=2010).stock
    m.EscapementGoal(stock=stock, kind="BEG", lower=1, first_year=2011).full_clean()
    with pytest.raises(ValidationError, match="overlap"):
        m.EscapementGoal(stock=stock, kind="BEG", lower=1, first_year=2010).full_clean()


def test_simulated_fishery_says_so_once_and_serves_no_real_stock():
    fishery = make(m.Fishery, name="Sport", simulated=True)
    assert str(fishery) == "Sport (Bay, simulated)"
    assert str(m.Fishery(name="Sport", area="Simulated bay", simulated=True)).count("imulated") == 1
    with pytest.raises(ValidationError, match="mixed"):
        m.StockFishery(stock=make(m.Stock), fishery=fishery).full_clean()


def test_no_delete_cascades():
    records = [model for model in apps.get_models() if issubclass(model, Record)]
    links = [field for model in records for field in model._meta.fields if field.is_relation]
    assert {field.remote_field.on_delete for field in links} == {models.PROTECT}
    with pytest.raises(models.ProtectedError):
        make(m.DailyCount).site.delete()


def test_missing_is_not_zero_and_the_year_follows_the_date():
    count = make(m.DailyCount, counted=None)
    assert count.total is None
    count.counted, count.date = 0, DAY.replace(year=2019)
    count.save()
    assert count.total == 0
    assert list(count.history.values_list("counted", "year")) == [(0, 2019), (None, 2018)]


@pytest.mark.django_db
def test_a_late_count_is_not_added_to_the_estimate_that_stood_in_for_it():
    day = make(m.DailyCount, counted=None, estimated=250, method="run_timing")
    day.counted = 300
    with pytest.raises(ValidationError, match="would be added to its count"):
        day.full_clean()
    day.partial = True
    day.full_clean()
