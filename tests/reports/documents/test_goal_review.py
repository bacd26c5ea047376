import io

import pytest
from django.core.management import call_command

from fishdb.errors import FishdbError
from fishdb.models import EscapementGoal
from reports.document import Cite, Equation, Heading, Paragraph
from reports.documents import build_report
from reports.figure import Figure
from reports.table import Table
from reports.writers.image import write_equation, write_figure
from tests.builders import make_stock
from tests.fits import make_fit, make_run_stock

pytestmark = pytest.mark.django_db


@pytest.fixture
def stock():
    stock = make_run_stock()
    EscapementGoal.objects.create(stock=stock, kind="BEG", lower=40_000, upper=80_000)
    return stock


def of_kind(document, kind):
    return [block for block in document.blocks if isinstance(block, kind)]


def paragraphs(document):
    return [
        "".join(getattr(part, "text", part) for part in each.parts if not isinstance(part, Cite))
        for each in of_kind(document, Paragraph)
    ]


def test_s_msy_agrees_in_table_figure_and_text(stock, tmp_path, pdf_text):
    make_fit(stock)
    document = build_report("goal-review", stock)
    named = {each.name: each for each in of_kind(document, Table | Figure)}
    (row,) = (row for row in named["parameters"].rows if row.cells[0] == "S_MSY")
    assert row.cells[1].value == pytest.approx(50_000)
    assert r"$S_\mathrm{MSY}$ = 50,000" in write_figure(named["spawner-recruit"]).decode()
    assert "SMSY, was estimated at 50,000 fish" in paragraphs(document)[0]

    out = tmp_path / "review.pdf"
    options = {"stock": stock.slug, "set": ["goal=30000-60000"], "stdout": io.StringIO()}
    call_command("report", "goal-review", out=str(out), **options)
    text = pdf_text(out.read_bytes())
    assert "estimated at 50,000 fish" in text and "1.00e−5" in text
    assert "candidate goal of 30,000–60,000" in text
    assert "not converged" not in text and "S_MSY" not in text


def test_the_methods_are_those_of_the_fit(stock):
    make_fit(stock)
    usual = build_report("goal-review", stock)
    other = {"solution": "hilborn", "recruitment": "median", "residuals": "independent"}
    make_fit(stock, {**other, "prior.ln_alpha": "normal(1, 0.01)"})
    changed = build_report("goal-review", stock)
    for document, is_usual in ((usual, True), (changed, False)):
        tex = " ".join(each.tex for each in of_kind(document, Equation))
        assert (r"\phi" in tex, "W(" in tex, "0.07" not in tex) == (is_usual,) * 3
        assert all(write_equation(each.tex) for each in of_kind(document, Equation))
    (priors,) = (table for table in of_kind(changed, Table) if table.name == "priors")
    assert priors.rows[0].cells[1] == "Normal(1, 0.01)"
    assert "Comparison of Fits" in [each.text for each in of_kind(changed, Heading)]


@pytest.mark.parametrize("kind", ["goal-review", "annual"])
def test_no_result_of_an_unconverged_fit_stands_unmarked(stock, kind):
    make_fit(stock, converged=False)
    signs = ("95% interval", "was estimated", "Estimated escapement", "probability of", "R-hat")
    found = [p for p in paragraphs(build_report(kind, stock)) if any(s in p for s in signs)]
    assert len(found) >= 5
    assert all("has not converged" in text for text in found)


def test_the_annual_report_says_which_years_its_fit_covers(stock):
    assert "Ricker" not in " ".join(paragraphs(build_report("annual", stock)))
    make_fit(stock, {"last_year": 2017})
    text = " ".join(paragraphs(build_report("annual", stock, range(2017, 2020))))
    assert "covers 2000–2017. It does not include 2018–2019." in text
    assert "estimated at 50,000 fish" in text
    earlier = " ".join(paragraphs(build_report("annual", stock, range(2010, 2011))))
    assert "records from after 2010" in earlier


def test_a_fitted_stock_without_a_goal():
    make_fit(stock := make_run_stock())
    assert "no goal in force" in paragraphs(build_report("goal-review", stock))[0]


def test_a_stock_without_a_fit_gets_the_simple_analyses(stock):
    document = build_report("goal-review", stock)
    assert "No state-space spawner-recruit model has been fitted" in paragraphs(document)[0]
    names = {table.name for table in of_kind(document, Table)}
    assert names == {"goals", "ricker", "markov-yield", "percentile-goal"}
    with pytest.raises(FishdbError, match="too few records"):
        build_report("goal-review", make_stock("Empty"))


def test_choices_are_never_ignored(stock):
    with pytest.raises(FishdbError, match="which goal needs"):
        build_report("goal-review", stock, choices={"goal": "1-2"})
    make_fit(stock)
    for name, text, message in (
        ("gaol", "1-2", "no choice"),
        ("bin_width", "wide", "will not do"),
        ("solution", "hilborn", "Fit again"),
    ):
        with pytest.raises(FishdbError, match=message):
            build_report("goal-review", stock, choices={name: text})
