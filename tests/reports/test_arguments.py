"""An argument that would have no effect is refused, so that no one trusts the wrong numbers."""

import pytest
from django.core.management import call_command

from assessment.models import ModelSettings
from fishdb.errors import FishdbError
from tests.builders import add_counts, make_stock
from tests.fits import make_run_stock

pytestmark = pytest.mark.django_db
STOCK = "--stock=clear-creek-sockeye"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["table", "counts", "--as-of=2020-06-01"], "as of a date"),
        (["figure", "escapement", STOCK, "--as-of=2020-06-01", "--out=a.svg"], "as of a date"),
        (["report", "annual", STOCK, "--as-of=2020-06-01", "--out=a.pdf"], "as of a date"),
        (["table", "counts", "--set=site=Lower"], "makes no use of: site"),
        (["table", "counts", "--stock="], "The stocks are: clear-creek-sockeye"),
        (["table", "counts", "--out=counts.pdf"], "or give --format"),
        (["export", "counts", "--out=counts.json"], "or give --format"),
    ],
)
def test_refused(arguments, message, tmp_path, monkeypatch):
    add_counts(make_stock(), [1200, 34])
    monkeypatch.chdir(tmp_path)
    with pytest.raises(FishdbError, match=message):
        call_command(*arguments)
    assert not list(tmp_path.iterdir())


def test_settings_that_cannot_be_fitted_are_not_saved():
    make_run_stock()
    fit = ("fit", "spawner-recruit", STOCK, "--save", "--queue")
    with pytest.raises(FishdbError):
        call_command(*fit, "--set=first_year=2040")
    assert not ModelSettings.objects.exists()
    call_command(*fit, "--set=first_year=2001")
    assert ModelSettings.objects.get().values == {"first_year": 2001}
