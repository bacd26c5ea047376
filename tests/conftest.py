"""Rules for every folder. Fixtures lie beside the tests that use them."""

import gc
from pathlib import Path

import pytest
from django.contrib import admin

import assessment
import fishdb
import reports

SLOW = (
    "browser",
    "reports/writers/pdf",
    "reports/documents",
    "reports/figures",
    "published/test_spawner_recruit.py",
    "assessment/stock_composition/test_public_mixtures.py",
)


def pytest_sessionstart():
    gc.set_threshold(50_000)  # As the console does.
    admin.autodiscover()  # Some tests are made from the list of its pages.


def pytest_collection_finish():
    # The folders here are named like the packages. `tests/__init__.py` and pytest's importlib
    # mode keep them apart; importing the packages above settles it before any test is collected.
    for package in (assessment, fishdb, reports):
        if Path(__file__).parent in Path(package.__file__).parents:
            raise pytest.UsageError(f"tests/{package.__name__} shadows the package it tests.")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Marks what `make test-postgres` chooses by."""
    for item in items:
        if item.get_closest_marker("django_db") or "django_db_setup" in item.fixturenames:
            item.add_marker("database")
        if any(item.path.is_relative_to(Path(__file__).parent / each) for each in SLOW):
            item.add_marker("slow")
