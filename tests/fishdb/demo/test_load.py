import shutil

import pytest

from fishdb import models
from fishdb.demo import load_demo
from fishdb.demo.kinds import KINDS
from fishdb.errors import FishdbError
from fishdb.models import AnnualFigure, DailyCount, Fishery, Species, Stock, SurveyEstimate
from fishdb.site.paths import bundled

pytestmark = pytest.mark.django_db


def sizes():
    return {kind.name: (kind.model.objects.count(), kind.model.history.count()) for kind in KINDS}


def versions(record):
    history = record.history.order_by("history_date", "history_id")
    return [(version.value, version.source[:9]) for version in history]


def own_stock(**fields):
    return Stock.objects.create(species=Species.objects.get(name="sockeye"), **fields)


@pytest.fixture
def root(tmp_path):
    """A copy of the published folder, to be edited."""
    shutil.copytree(bundled("fixtures") / "demo" / "buskin-river", tmp_path / "river")
    return tmp_path


def append(path, line):
    path.write_text(path.read_text(encoding="utf-8") + line + "\n", encoding="utf-8")


def test_the_whole_demo_is_valid_and_traceable():
    added = {stock.slug for stock in load_demo()}

    assert added >= {"buskin-sockeye", "louise-sockeye", "buskin-coho", "example-sockeye"}
    for kind in KINDS:
        stored = kind.model.objects.count()
        assert stored, f"The demo has no {kind.name}."
        created = kind.model.history.filter(history_type="+", history_import__kind="demo")
        assert created.count() == stored
        for record in kind.model.objects.all()[:: stored // 10 + 1]:
            record.full_clean()


def test_simulated_and_real_records_never_mix():
    load_demo()

    for stock in Stock.objects.all():
        assert stock.simulated == stock.slug.startswith("example-") == ("simulated" in stock.place)
        assert stock.simulated or "language model" in stock.credit
        assert not stock.fishery_links.exclude(fishery__simulated=stock.simulated).exists()
    for model in (models.Fish, models.Interview):
        assert not model.objects.filter(stock__slug__in=["buskin-sockeye", "buskin-coho"]).exists()
    for model in (models.Permit, models.PermitHarvest, models.FishTicket):
        assert not model.objects.filter(fishery__simulated=False).exists()
    assert not models.Permit.objects.exclude(holder="").exists()


def test_a_second_load_changes_nothing_and_keeps_edits(root):
    load_demo(root)
    day = DailyCount.objects.first()
    day.counted = 12345
    day.save()
    models.EscapementGoal.objects.first().delete()
    before = sizes()

    assert load_demo(root) == []
    assert sizes() == before
    assert DailyCount.objects.get(pk=day.pk).counted == 12345
    assert models.Import.objects.count() == 1


def test_revised_figures_keep_their_earlier_versions(root):
    load_demo(root)

    harvest = AnnualFigure.objects.get(
        stock__slug="buskin-sockeye",
        year=2006,
        quantity="reported_harvest",
        fishery__name="Subsistence",
    )
    assert (harvest.value, harvest.provisional) == (7577, False)
    assert versions(harvest) == [(2594, "FDS 07-50"), (7577, "FDS 18-19")]
    effort = SurveyEstimate.objects.filter(measure="angler_days")
    assert versions(effort.get(year=2014)) == [(20015, "FDS 18-19"), (20276, "FDS 23-11")]
    assert effort.get(year=2014).se is None
    assert effort.get(year=2004).se == 2738


def test_a_day_that_was_not_counted_is_not_zero(root):
    load_demo(root)

    days = DailyCount.objects.filter(site__stock__slug="buskin-coho")
    parts = {str(day.date): (day.counted, day.estimated) for day in days}
    assert parts["2018-08-19"] == (None, 250)
    assert parts["2017-09-11"] == (52, 3000)
    assert parts["2018-10-01"] == (0, None)
    assert "2018-10-09" not in parts


def test_a_stock_added_later_joins_the_fisheries_of_an_earlier_load(root):
    load_demo(root)
    before = sizes()
    append(root / "river/stocks.csv", "pink,Pink,pink,,,")
    append(root / "river/stock_fisheries.csv", "pink,Sport,,,,,,")
    append(root / "river/survey_estimates.csv", "Sport,harvest,pink,2018,7,,,")

    assert [stock.slug for stock in load_demo(root)] == ["pink"]
    grown = {
        name: size[0] - before[name][0] for name, size in sizes().items() if size != before[name]
    }
    assert grown == {"stocks": 1, "stock_fisheries": 1, "survey_estimates": 1}


def test_a_users_stock_with_a_demo_slug_gets_no_demo_records(root):
    stock = own_stock(slug="buskin-sockeye", name="Ours")

    assert {added.slug for added in load_demo(root)} == {"louise-sockeye", "buskin-coho"}
    assert not stock.sites.exists()
    assert not stock.fishery_links.exists()
    assert not AnnualFigure.objects.filter(stock=stock).exists()


def test_a_stock_name_that_is_taken_undoes_the_whole_load():
    own_stock(slug="ours", name="Example River sockeye (simulated)")
    before = sizes()

    with pytest.raises(FishdbError, match="the stock ours is already named"):
        load_demo()
    assert sizes() == before


def test_demo_figures_never_go_into_a_users_fishery(root):
    Fishery.objects.create(area="Buskin River", name="Sport", kind="sport")

    with pytest.raises(FishdbError, match=r"Sport \(Buskin River\) exists already"):
        load_demo(root)
    assert not SurveyEstimate.objects.exists()


@pytest.mark.parametrize(
    ("name", "line", "message"),
    [
        ("sites", "buskin-coho,Tower,balloon", "not a valid choice"),
        ("sites", "buskin-chum,Tower,tower", "does not list buskin-chum"),
        ("sites", "buskin-coho,Tower", "does not fit its heading"),
        ("sites", "buskin-coho,Tower,tower", "needs a site column"),
        ("goals", "buskin-coho,SEG,1,2,2020,,,", "overlap"),
        ("goals", "buskin-coho,OEG,2,1,2020,,,", "goals cannot be stored"),
        ("stock_fisheries", "louise-sockeye,Troll,,,,,,", "no fishery named Troll"),
    ],
)
def test_a_bad_row_is_named_and_nothing_is_stored(root, name, line, message):
    if "balloon" in line:
        (root / "river/counts/buskin-coho.csv").unlink()
    append(root / f"river/{name}.csv", line)

    with pytest.raises(FishdbError, match=message):
        load_demo(root)
    assert not Stock.objects.exists()


def test_a_simulation_cannot_write_to_a_real_stock(root):
    shutil.copy(bundled("fixtures") / "demo/example-river/simulation.toml", root / "river")

    with pytest.raises(FishdbError, match="must be marked simulated"):
        load_demo(root)
