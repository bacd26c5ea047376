"""What SQLite does by itself, and PostgreSQL only through our backend."""

import datetime

import pytest

from fishdb.models import EscapementGoal, Import
from tests.fishdb.records import make

pytestmark = pytest.mark.django_db


def test_stored_json_keeps_the_order_of_its_keys_and_its_floats():
    Import.objects.create(options={"sockeye": 1e20, "coho": 1.0})
    assert repr(Import.objects.get().options) == "{'sockeye': 1e+20, 'coho': 1.0}"


def test_an_empty_value_sorts_first():
    for year in (2001, None, 1999):
        make(EscapementGoal, first_year=year)
    years = EscapementGoal.objects.values_list("first_year", flat=True)
    assert list(years.order_by("first_year")) == [None, 1999, 2001]
    assert list(years.order_by("-first_year")) == [2001, 1999, None]


def test_a_time_may_have_any_offset():
    created = Import.objects.create().created_at
    far_east = datetime.timezone(datetime.timedelta(hours=23))
    assert Import.objects.filter(created_at=created.astimezone(far_east)).count() == 1
