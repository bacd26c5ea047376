"""Rules for every folder. Fixtures lie beside the tests that use them."""

from pathlib import Path

import pytest

import assessment
import fishdb
import reports


def pytest_collection_finish():
    # The folders here are named like the packages. `tests/__init__.py` and pytest's importlib
    # mode keep them apart; importing the packages above settles it before any test is collected.
    for package in (assessment, fishdb, reports):
        if Path(__file__).parent in Path(package.__file__).parents:
            raise pytest.UsageError(f"tests/{package.__name__} shadows the package it tests.")
