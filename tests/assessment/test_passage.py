import pytest

from assessment.assess import Assessment
from assessment.passage import Window, passage_within
from fishdb.models import UndatedCount
from tests.builders import add_counts, make_stock

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    ("window", "fish", "caveats"),
    [
        (Window(None, (6, 2)), 1030, 0),
        (Window((6, 1), (6, 2)), 30, 0),
        (Window((5, 1), (6, 2)), 30, 1),
        (Window((6, 2), (6, 4)), None, 0),
        (Window((6, 4), None), 40, 0),
        (Window((7, 1), None), None, 0),
    ],
)
def test_a_window_has_only_the_fish_known_to_be_in_it(window, fish, caveats):
    stock = make_stock()
    add_counts(stock, [10, 20, None, 40])
    UndatedCount.objects.create(site=stock.sites.get(), year=2020, period="before", counted=1000)
    amount = passage_within(Assessment(stock).counts, 2020, window)
    assert (amount.value, len(amount.caveats)) == (fish, caveats)
