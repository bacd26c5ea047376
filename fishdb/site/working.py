"""Takes tasks from the queue, and fails the tasks whose worker is gone."""

import logging
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import Error as DatabaseError
from django.db import connection, transaction
from django.utils import timezone
from django_tasks_db.management.commands import db_worker
from django_tasks_db.models import DBTaskResult

from assessment.fits.running import fail_abandoned_fits
from fishdb.processes import is_lost, this_process

logger = logging.getLogger(__name__)
POLL_SECONDS, BEAT_SECONDS = 0.5, 10.0


class Abandoned(Exception):
    """Stored as the error of a task whose worker died."""


class Worker(db_worker.Worker):
    """The queue's own worker, made to show that it lives and to stop when interrupted."""

    def __init__(self, batch: bool, max_tasks: int | None = None) -> None:
        super().__init__(
            queue_names=["*"],
            excluded_queue_names=[],
            backend_name="default",
            interval=POLL_SECONDS,
            startup_delay=False,
            batch=batch,
            max_tasks=max_tasks,
            worker_id=this_process(),
        )

    def run_task(self, db_task_result: DBTaskResult) -> None:
        with _heartbeat(db_task_result):
            super().run_task(db_task_result)
        # The queue stores whatever a task raises, Ctrl-C too, and would go on to the next.
        if db_task_result.exception_class_path == "builtins.KeyboardInterrupt":
            raise KeyboardInterrupt
        if db_task_result.traceback:
            logger.info("%s failed: %s", db_task_result.task_name, db_task_result.traceback)

    @contextmanager
    def finishing_its_task(self) -> Iterator[None]:
        """While this is held, SIGTERM lets the task in hand finish before the worker stops."""

        def stop(*args: Any) -> None:
            self.running = False

        usual = signal.signal(signal.SIGTERM, stop)
        try:
            yield
        finally:
            signal.signal(signal.SIGTERM, usual)


@contextmanager
def _heartbeat(task: DBTaskResult) -> Iterator[None]:
    """The queue has no column for when a task was last heard from, so `started_at` serves."""
    finished = threading.Event()

    def beat() -> None:
        while not finished.wait(BEAT_SECONDS):
            try:
                DBTaskResult.objects.running().filter(pk=task.pk).update(started_at=timezone.now())
            except DatabaseError as error:
                logger.info("No heartbeat for task %s: %s", task.pk, error)
            connection.close()

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        finished.set()


def fail_abandoned_work() -> None:
    fail_abandoned_fits()
    for task in DBTaskResult.objects.running():
        if is_lost(task.worker_ids[-1], task.started_at):
            with transaction.atomic():  # It may have finished, or been heard from, meanwhile.
                if DBTaskResult.objects.running().filter(pk=task.pk, started_at=task.started_at):
                    task.set_failed(Abandoned("Its worker stopped."))


def was_abandoned(task: DBTaskResult) -> bool:
    """Its worker died, or was interrupted."""
    return task.exception_class_path.endswith((".Abandoned", ".KeyboardInterrupt"))
