"""Runs one fit in this process, and fails the fits whose process is gone."""

import logging
import threading
from typing import Any

from django.db import Error as DatabaseError
from django.db import connection, transaction
from django.utils import timezone

from assessment.fits.analysis import Inputs
from assessment.fits.registry import analysis_named
from assessment.fits.store import library_versions
from assessment.models import Fit
from fishdb.errors import FishdbError
from fishdb.processes import SILENCE, is_lost, this_process

logger = logging.getLogger(__name__)
Status = Fit.Status
BEAT_SECONDS = 1.0
STOPPED = "The process that was running it stopped. Run it again."


class Cancelled(Exception):
    """Raised inside the sampler to stop it."""


class Heartbeat(threading.Thread):
    """Stores the progress and looks for a cancellation, even while a model is being compiled."""

    def __init__(self, fit: Fit, watch: Any) -> None:
        super().__init__(daemon=True)
        self.fit_id, self.watch = fit.pk, watch
        self.stage, self.share = "Starting", 0.0
        self.cancelled, self.finished = False, threading.Event()

    def report(self, stage: str, share: float) -> None:
        if self.cancelled:
            raise Cancelled
        self.stage, self.share = stage, share
        if self.watch:
            self.watch(stage, share)

    def run(self) -> None:
        while not self.finished.wait(BEAT_SECONDS):
            try:
                fits = Fit.objects.filter(pk=self.fit_id)
                beat = {"heartbeat": timezone.now(), "stage": self.stage, "progress": self.share}
                if not fits.filter(status=Status.RUNNING).update(**beat):
                    self.cancelled = fits.filter(status=Status.CANCELLED).exists()
            except DatabaseError as error:
                # The database may be busy with a long import. The fit need not fail for that.
                logger.info("No heartbeat for fit %s: %s", self.fit_id, error)
                connection.close()  # If it was lost, the next beat makes another.
        connection.close()


def run_fit(fit: Fit, watch: Any = None) -> Fit:
    """Run a queued fit to its end, whatever that is. One that is not queued is left alone."""
    from assessment.fits.arrays import store_draws, store_results, stored_inputs
    from assessment.stats.draws import TooLittleData

    fits, now = Fit.objects.filter(pk=fit.pk), timezone.now()
    # One statement decides who has the fit, so two workers can never both run it.
    claim = {
        "status": Status.RUNNING,
        "started_at": now,
        "heartbeat": now,
        "worker": this_process(),
    }
    if not fits.filter(status=Status.QUEUED).update(**claim):
        return fits.get()
    heartbeat = Heartbeat(fit, watch)
    heartbeat.start()
    try:
        analysis = analysis_named(fit.model)
        inputs = Inputs(fit.inputs, stored_inputs(fit))
        output = analysis.run(inputs, fit.settings, fit.seed, heartbeat.report)
        heartbeat.report("Storing", 1.0)
        with transaction.atomic():
            # A fit given up for lost may yet finish, but a cancelled one stays cancelled.
            if fits.exclude(status=Status.CANCELLED).update(
                status=Status.DONE,
                summary=output.summary,
                problems=list(output.problems),
                versions=library_versions(analysis),
                finished_at=timezone.now(),
                progress=1,
                stage="",
                error="",
            ):
                store_draws(fit, output.posterior.variables)
                store_results(fit, output.arrays)
    except Cancelled:
        pass
    except (FishdbError, TooLittleData) as error:
        _end(fits, Status.FAILED, str(error))
    except Exception as error:
        logger.exception("%s failed", fit)
        _end(fits, Status.FAILED, f"{type(error).__name__}: {error}")
    except KeyboardInterrupt:
        _end(fits, Status.CANCELLED)
        raise
    except SystemExit:
        _end(fits, Status.FAILED, STOPPED)
        raise
    finally:
        heartbeat.finished.set()
    fit = fits.get()
    logger.info("%s, %s of %s, is %s. %s", fit, fit.model, fit.stock.slug, fit.status, fit.error)
    return fit


def _end(fits: Any, status: str, error: str = "") -> None:
    active = fits.filter(status__in=(Status.QUEUED, Status.RUNNING))
    active.update(status=status, error=error, finished_at=timezone.now())


def fail_abandoned_fits() -> None:
    """Whoever shows or waits for a fit calls this, so that none appears to run for ever."""
    from django_tasks_db.models import DBTaskResult

    long_ago = timezone.now() - SILENCE
    active = Fit.objects.filter(status__in=(Status.QUEUED, Status.RUNNING))
    rows = list(active.values("pk", "status", "worker", "heartbeat", "task_id", "created_at"))
    tasks = [row["task_id"] for row in rows if row["task_id"] and row["status"] == Status.QUEUED]
    alive = DBTaskResult.objects.filter(pk__in=tasks).exclude(started_at__lt=long_ago)
    waiting = {str(pk) for pk in alive.values_list("pk", flat=True)}
    for row in rows:
        if row["status"] == Status.RUNNING:
            lost = is_lost(row["worker"], row["heartbeat"])
        else:
            lost = row["created_at"] < long_ago and row["task_id"] not in waiting
        if lost:
            _end(Fit.objects.filter(pk=row["pk"], status=row["status"]), Status.FAILED, STOPPED)
