import io

import matplotlib.figure
import pytest
from django.core.management import call_command

from fishdb.errors import FishdbError
from fishdb.models import EscapementGoal, ReferenceGoal
from reports.figures import FIGURES, build_figure, describe, state_space
from reports.selection import Selection
from reports.writers.image import write_figure
from tests.builders import make_stock
from tests.fits import make_fit, make_run_stock

pytestmark = pytest.mark.django_db


@pytest.fixture
def stock():
    stock = make_run_stock()
    EscapementGoal.objects.create(stock=stock, kind="BEG", lower=40_000, upper=80_000)
    return stock


def drawn(name, selection):
    canvas = matplotlib.figure.Figure()
    build_figure(name, selection).draw(canvas)
    return canvas


def test_every_figure_of_an_unconverged_fit_says_so_in_the_image(stock):
    fit = make_fit(stock, converged=False)
    name = r"Lake $\nonsense$ <b>"
    ReferenceGoal.objects.create(species=stock.species, system=name, kind="SEG", s_msy=10, lower=7)
    selection = Selection(stock, choices={"goal": "45000"})
    for name in state_space.FIGURES:
        figure = build_figure(name, selection)
        assert "has not converged" in figure.notes[0]
        assert f"Fit {fit.pk} has not converged." in write_figure(figure).decode(), name
    assert all(map(describe, FIGURES))


def test_the_current_fit_is_solid_and_the_other_dashed(stock):
    earlier = make_fit(stock, {"last_year": 2016, "residuals": "independent"})
    current = make_fit(stock)
    for name in ("spawner-recruit", "expected-yield"):
        lines = drawn(name, Selection(stock)).axes[0].lines
        styles = {line.get_label(): line.get_linestyle() for line in lines}
        assert (styles[f"Fit {current.pk}"], styles[f"Fit {earlier.pk}"]) == ("-", "--")
    for name in ("profiles", "yearly", "posteriors"):
        for choices, dashed in (({}, True), ({"compare": "none"}, False)):
            lines = drawn(name, Selection(stock, choices=choices)).axes[0].lines
            assert any(line.get_linestyle() == "--" for line in lines) == dashed


def test_the_goal_is_shaded_and_the_yield_peaks_at_the_truth(stock):
    make_fit(stock)
    axes = drawn("expected-yield", Selection(stock)).axes[0]
    (band,) = axes.patches
    assert (band.get_x(), band.get_width()) == (40_000, 40_000)
    spawners, yields = axes.lines[0].get_data()
    assert (spawners[yields.argmax()], yields.max()) == pytest.approx((50_000, 50_000), rel=0.02)


def test_the_command(stock, tmp_path):
    fit = make_fit(stock)

    def figure(name, file, **options):
        call_command("figure", name, out=tmp_path / file, stdout=io.StringIO(), **options)
        return (tmp_path / file).read_bytes()

    assert figure("escapement", "a.png", stock=stock.slug, year="2010-2015").startswith(b"\x89PNG")
    assert (
        "Candidate goal, 1,000–9,000"
        in figure("profiles", "b.svg", fit=fit.pk, set=["goal=1000-9000"]).decode()
    )
    for message, arguments, slug in (
        ("The figures are", ("profile", "c.svg"), stock.slug),
        (".svg or .png", ("profiles", "c.jpg"), stock.slug),
        ("--stock", ("profiles", "c.svg"), None),
        ("nothing to show", ("escapement", "c.svg"), make_stock("Empty").slug),
    ):
        with pytest.raises(FishdbError, match=message):
            figure(*arguments, stock=slug)
