import datetime
import io
import socket
import subprocess
import sys

import pandas as pd
import pytest
import xarray
from django.core.management import call_command
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from assessment.fits import running, store
from assessment.fits.arrays import draws, write_draws
from assessment.fits.running import fail_abandoned_fits, run_fit
from assessment.models import Fit
from assessment.tasks import queue_fit
from fishdb.errors import FishdbError
from fishdb.models import DailyCount
from tests.builders import add_counts


def fitted(stock, seed=1, **overrides):
    return run_fit(store.new_fit(stock, "noise", overrides, seed=seed))


def test_a_fit_is_stored_with_its_inputs_settings_seed_and_versions(stock):
    fit = fitted(stock, seed=7, spread="2")
    assert (fit.converged, fit.inputs, fit.seed) == (True, {"fish": 100}, 7)
    assert fit.settings == {"spread": 2, "behave": "well"}
    assert set(fit.versions) == {"fishdb", "numpy"}
    assert fit.summary["parameters"][1]["q975"] == pytest.approx(100 + 1.96 * 2, abs=0.3)


def test_a_fit_is_out_of_date_only_while_what_it_read_differs(stock):
    fit = fitted(stock)
    add_counts(stock, [5], "2018-06-01")
    assert not store.out_of_date(fit)
    DailyCount.objects.filter(counted=60).update(counted=61)
    assert "out of date" in store.warnings(fit)[0]
    DailyCount.objects.filter(counted=61).update(counted=60)
    assert not store.out_of_date(fit)
    store.save_settings(stock, "noise", {"spread": 3})
    assert store.out_of_date(fit)
    assert store.fit_again(fit).settings["spread"] == 3


def test_chains_that_disagree_are_marked(stock):
    fit = fitted(stock, behave="apart")
    assert not fit.converged
    assert "has not converged. R-hat is" in store.warnings(fit)[0]


def test_a_trial_or_a_failure_never_becomes_the_current_fit(stock):
    good = fitted(stock)
    run_fit(store.new_fit(stock, "noise", trial=True))
    failed = fitted(stock, behave="badly")
    assert (failed.status, failed.error) == ("failed", "ZeroDivisionError: by design")
    assert store.current_fit(stock, "noise") == good


@pytest.mark.parametrize(
    ("overrides", "words"),
    [({"spred": 1}, "Try: spread"), ({"spread": "nan"}, "from 0 to 10"), ({"behave": "x"}, "well")],
)
def test_bad_settings_are_explained(stock, overrides, words):
    with pytest.raises(FishdbError, match=words):
        store.new_fit(stock, "noise", overrides)


def test_draws_come_back_from_netcdf_and_csv(stock):
    fit = fitted(stock)
    stored = draws(fit)["fish"].values
    posterior = xarray.open_dataset(io.BytesIO(write_draws(fit, "nc")), group="posterior")
    assert (posterior["fish"].sel(year=2020).values == stored[..., 1]).all()
    table = pd.read_csv(io.BytesIO(write_draws(fit, "csv")))
    assert table.query("chain == 2")["fish[2019]"].tolist() == pytest.approx(stored[2, :, 0])


def test_the_worker_runs_what_is_queued_and_skips_what_was_cancelled(stock, transactional_db):
    wanted, dropped = (queue_fit(store.new_fit(stock, "noise")) for _ in range(2))
    assert store.cancel(dropped)
    call_command("worker", "--batch")
    assert dict(Fit.objects.values_list("pk", "status")) == {
        wanted.pk: "done",
        dropped.pk: "cancelled",
    }
    assert not store.cancel(wanted)


def test_a_running_fit_stops_when_cancelled(stock, transactional_db, monkeypatch):
    monkeypatch.setattr(running, "BEAT_SECONDS", 0.05)
    fit, reports = store.new_fit(stock, "noise", {"behave": "slowly"}), []

    def watch(stage, share):
        reports.append(stage)
        if len(reports) == 1:
            store.cancel(fit)

    assert run_fit(fit, watch).status == "cancelled"
    assert "Storing" not in reports
    assert not fit.arrays.filter(role="draws").exists()


def test_fits_whose_process_is_gone_fail_and_others_are_left(stock):
    now, ended = timezone.now(), subprocess.Popen([sys.executable, "-c", ""])
    ended.wait()
    long_ago = now - datetime.timedelta(hours=1)
    states = {
        "killed here": {
            "status": "running",
            "heartbeat": now,
            "worker": f"{socket.gethostname()}:{ended.pid}",
        },
        "silent elsewhere": {"status": "running", "heartbeat": long_ago, "worker": "other:1"},
        "alive elsewhere": {"status": "running", "heartbeat": now, "worker": "other:1"},
        "taken and dropped": {"created_at": long_ago},
        "waiting": {"created_at": long_ago},
    }
    for label, state in states.items():
        fit = queue_fit(store.new_fit(stock, "noise", label=label))
        Fit.objects.filter(pk=fit.pk).update(**state)
        if label != "waiting":
            DBTaskResult.objects.filter(pk=fit.task_id).update(started_at=long_ago)
    fail_abandoned_fits()
    failed = set(Fit.objects.filter(status="failed").values_list("label", flat=True))
    assert failed == {"killed here", "silent elsewhere", "taken and dropped"}
