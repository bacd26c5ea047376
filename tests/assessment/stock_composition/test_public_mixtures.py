"""Real baselines and mixtures, imported and fitted, against rubias and BAYES."""

import csv
import io
import json

import pytest
from django.core.management import call_command

from tests.public import public_file

pytestmark = pytest.mark.django_db

BAYES = [0.005, 0.055, 0.000, 0.000, 0.001, 0.255, 0.050, 0.018, 0.014, 0.245, 0.356]
"""The means of groups 1 to 11 in 17Akutan-1.SUM."""


def run(*arguments):
    out = io.StringIO()
    call_command(*arguments, stdout=out, stderr=io.StringIO())
    return out.getvalue()


def load(stock, kind, *names):
    paths = [str(public_file(f"genetics/{name}")) for name in names]
    run("import", kind, *paths, "--stock", stock, "--create")


def means(stock, method):
    run("fit", "stock-composition", "--stock", stock, "--set=qc=off", f"--set=method={method}")
    rows = json.loads(run("table", "stock-composition", "--stock", stock, "--format=json"))
    assert all(row["converged"] for row in rows)
    return {(row["mixture"], row["group"]): row["mean"] for row in rows}


@pytest.mark.parametrize(
    "stock, methods",
    [("kenai-sockeye", ["conditional", "full"]), ("california-chinook", ["conditional"])],
)
def test_group_means_match_rubias(stock, methods):
    """The results from rubias have only the conditional model for California."""
    load(stock, "baseline", f"{stock}-baseline.csv")
    load(stock, "mixture", f"{stock}-mixtures.csv")
    results = public_file(f"genetics/{stock}-rubias-results.csv").read_text().splitlines()
    for method in methods:
        theirs = {
            (row["mixture"], row["group"]): float(row["mean"])
            for row in csv.DictReader(results)
            if row["model"] == method
        }
        ours = means(stock, method)
        assert max(abs(ours[key] - mean) for key, mean in theirs.items()) < 0.01


def test_group_means_match_bayes():
    stock, control = "akutan-chinook", "chinook-akutan-2017.ctrl"
    load(stock, "baseline", "chinook-coastwide-172pops.bse", control)
    load(stock, "mixture", "chinook-akutan-2017.mix", control)
    ours = {int(group): mean for (_, group), mean in means(stock, "full").items()}
    assert ours == pytest.approx(dict(enumerate(BAYES, 1)), abs=0.02)
