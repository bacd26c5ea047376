"""Every export imports back unchanged, into the same database or an empty one."""

import csv
import datetime
import io
from collections import Counter
from contextlib import contextmanager

import pytest
from django.db import transaction
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from fishdb import models
from fishdb.demo import load_demo
from fishdb.importers.exporting import FORMATS, export_records, template
from fishdb.importers.kinds import KINDS
from tests.fishdb.importers.helpers import attempt, found, load

pytestmark = pytest.mark.django_db

EVERYTHING = (
    *("species", "stocks", "settings", "sites", "fisheries", "stock-fisheries", "goals", "strata"),
    *("seasons", "counts", "undated-counts", "asl", "sample-tallies", "permits", "permit-totals"),
    *("fish-tickets", "swhs", "annual-figures", "annual-ages", "interviews"),
    *("interview-summaries", "interview-tallies"),
)
"""In an order that an empty database can take."""
OTHER_VIEWS = ("run-table", "brood-table", "harvest-totals")


@contextmanager
def rolled_back():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def records():
    """Straight from the database, with related records by name."""

    def values(record):
        fields = (field for field in record._meta.fields if not field.primary_key)
        cells = (getattr(record, field.name) for field in fields)
        return tuple(f"{cell:.12g}" if isinstance(cell, float) else str(cell) for cell in cells)

    stored = {KINDS[kind].model for kind in EVERYTHING} | {models.Permit}
    found = Counter()
    for model in stored:
        related = [field.name for field in model._meta.fields if field.is_relation]
        found.update((model, *values(each)) for each in model.objects.prefetch_related(*related))
    return found


def round_trip(make, format):
    with rolled_back():
        make()
        before = records()
        kinds = [kind for kind in EVERYTHING if KINDS[kind].model.objects.exists()]
        files = {kind: export_records(kind, None, format) for kind in (*kinds, *OTHER_VIEWS)}
        for kind, content in files.items():
            outcome = attempt(kind, content, stock="", create=False)
            empty = kind in OTHER_VIEWS and found(outcome) == [("nothing_found", None)]
            assert empty or (outcome.ok and not outcome.changes_anything), (
                kind,
                outcome.findings.of("error")[:3],
                outcome.summary,
            )
    with rolled_back():
        for kind in kinds:
            load(kind, files[kind], stock="", create=False)
        after = records()
        assert (before - after, after - before) == ({}, {})


@pytest.mark.parametrize("format", FORMATS)
def test_the_demo(format):
    round_trip(load_demo, format)


awkward = st.sampled_from(["=1+1", "+1", "-x", "@a", "'=b", "007", "1e5", "1.10", "Total", "3-4"])
words = awkward | st.text("ab é,;\"'|0", min_size=1, max_size=8).map(str.strip).filter(bool)
notes = words | st.sampled_from(["", "NA", "-", "two\nlines"])
numbers = st.floats(0.001, 1e9) | st.sampled_from([1.234, 1000.0])
days = st.dates(datetime.date(1950, 1, 1), datetime.date(2025, 12, 31))


@pytest.mark.parametrize("format", FORMATS)
@settings(derandomize=True, deadline=None, database=None, max_examples=5, phases=[Phase.generate])
@given(data=st.data())
def test_any_records(format, data):
    draw = data.draw

    def add(model, **values):
        return model.objects.create(note=draw(notes), **values)

    def make():
        species = models.Species.objects.get(code=420)
        stock = add(models.Stock, name="Clear", slug="clear", species=species)
        site = add(models.Site, stock=stock, name=draw(words))
        fishery = add(models.Fishery, area="Bay", name="Nets", kind="other")
        add(models.StockFishery, stock=stock, fishery=fishery)
        add(models.StockSettings, stock=stock, finite_population=draw(st.booleans()))
        maybe, winters = st.none() | numbers, st.none() | st.integers(0, 4)
        for date in draw(st.lists(days, min_size=1, max_size=3, unique_by=lambda day: day.year)):
            ours = {"stock": stock, "year": date.year}
            theirs = {"fishery": fishery, "year": date.year}
            dated = {"date": draw(st.sampled_from([date, None]))}
            caught = theirs | dated | {"species": species, "fish": draw(st.integers(0, 9999))}
            age = {"freshwater_age": draw(winters), "ocean_age": draw(winters)}
            counted = draw(maybe | st.integers(-5, 5))
            add(models.DailyCount, site=site, date=date, counted=counted, estimated=draw(maybe))
            add(models.Season, site=site, year=date.year, start_date=dated["date"])
            add(
                models.UndatedCount,
                site=site,
                year=date.year,
                period="after",
                estimated=draw(numbers),
            )
            add(models.Stratum, stock=stock, start_date=date)
            add(models.Fish, **ours, **dated, **age, card=draw(words), length=draw(maybe))
            add(models.SampleTally, **ours, **age, fish=3, mean_length=draw(maybe))
            permit = add(
                models.Permit, **theirs, number=draw(words), returned=True, holder=draw(notes)
            )
            add(models.PermitHarvest, **caught, permit=draw(st.sampled_from([permit, None])))
            add(models.PermitTotal, **theirs, return_rate=draw(st.floats(0.01, 1)))
            add(models.FishTicket, **caught, number=draw(words), statistical_area=draw(words))
            add(
                models.SurveyEstimate,
                **theirs,
                species=species,
                value=draw(numbers),
                se=draw(maybe),
            )
            add(
                models.AnnualFigure,
                **ours,
                quantity="escapement",
                value=draw(numbers),
                se=draw(maybe),
            )
            add(models.AnnualAge, **ours, total_age=5, value=draw(numbers))

    round_trip(make, format)


def test_formulas_stay_text_and_blank_stays_blank():
    load("counts", "date,count,note / 2018-06-13,40,=1+1 / 2018-06-14,, / 2018-06-15,0,")
    rows = list(csv.DictReader(io.StringIO(export_records("counts", None, "csv").decode())))
    assert ([row["counted"] for row in rows], rows[0]["note"]) == (["40", "", "0"], "'=1+1")
    book = CalamineWorkbook.from_filelike(io.BytesIO(export_records("counts", None, "xlsx")))
    assert book.get_sheet_by_index(0).to_python()[1][-1] == "=1+1"


@pytest.mark.parametrize("kind", [*EVERYTHING, *OTHER_VIEWS])
def test_a_template_has_headings_that_are_all_understood(kind):
    outcome = attempt(kind, template(kind, "xlsx"))
    assert found(outcome) == [("nothing_found", None)]
    assert all(outcome.columns.values())
