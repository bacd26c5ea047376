import io
import json

import pytest
from django.core.management import call_command

from fishdb.demo import load_demo
from fishdb.errors import FishdbError
from fishdb.models import Stock
from reports.tables import TABLES, Selection, build_table
from reports.writers import FORMATS, write_table
from tests.builders import add_counts, make_stock

pytestmark = pytest.mark.django_db

PROMISED_COLUMNS = {
    "counts": "stock site year counted estimated total",
    "runs": "stock year quantity estimate se",
    "samples": "year component sex age n",
    "composition": "year component sex age n proportion proportion_se number number_se",
    "brood": "brood_year escapement total_age returns imputed",
}


def test_every_table_of_every_demo_stock_is_rectangular_and_can_be_written():
    load_demo()
    make_stock("Empty stock", site=None)
    for stock in Stock.objects.all():
        selection = Selection(stock)
        for name in TABLES:
            try:
                result = build_table(name, selection)
            except FishdbError as error:
                # Those that need a fit are tested on one, in test_state_space.py.
                if any(words in str(error) for words in ("fit yet", "It needs", "no records yet")):
                    continue
                raise
            for table in (result.tidy, *result.printed):
                assert {len(row.cells) for row in table.rows} <= {len(table.columns)}, (stock, name)
            assert isinstance(json.loads(write_table(result, "json")), list)
    for format in FORMATS:
        assert write_table(build_table("runs", Selection(years=range(2018, 2019))), format)


@pytest.mark.parametrize("name", PROMISED_COLUMNS)
def test_columns_that_scripts_depend_on(name):
    keys = {column.key for column in build_table(name, Selection(make_stock())).tidy.columns}
    assert keys >= set(PROMISED_COLUMNS[name].split())


def test_the_command_keeps_blank_and_zero_apart():
    stock = make_stock()
    add_counts(stock, [40, None, 0])

    def table(name):
        out = io.StringIO()
        call_command("table", name, stock=stock.slug, format="json", stdout=out)
        return json.loads(out.getvalue())

    assert [row["counted"] for row in table("daily-counts")] == [40, None, 0]
    (season,) = table("counts")
    assert (season["total"], season["days_not_counted"], season["complete"]) == (40, 1, False)


def test_mistakes_are_explained():
    make_stock()
    with pytest.raises(FishdbError, match="Did you mean clear-creek-sockeye"):
        call_command("table", "runs", stock="clear-creek")
    with pytest.raises(FishdbError, match="The tables are: counts"):
        call_command("table", "count")
    with pytest.raises(FishdbError, match="--stock"):
        call_command("table", "brood")
