import argparse
import logging
import os
import time
from typing import Any

from django.core.management import BaseCommand, CommandParser
from django.db import InterfaceError, InternalError, OperationalError, connection

from fishdb.site.worker import end_with_parent
from fishdb.site.working import Worker, fail_abandoned_work

logger = logging.getLogger(__name__)
RETRY_SECONDS = 5


class Command(BaseCommand):
    help = "Run queued fits and refreshes. `serve` starts one worker; this adds another."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--batch", action="store_true", help="Stop when the queue is empty.")
        parser.add_argument("--tied", action="store_true", help=argparse.SUPPRESS)

    def handle(self, *args: Any, batch: bool, tied: bool, **options: Any) -> None:
        if tied:
            end_with_parent()
            if hasattr(os, "nice"):
                os.nice(5)  # Pages come first.
        worker = Worker(batch)
        with worker.finishing_its_task():
            while worker.running:
                try:
                    fail_abandoned_work()
                    worker.run()
                    return
                except (OperationalError, InterfaceError, InternalError) as error:
                    # A long import, a full disk or a database's restart must not end a worker.
                    if batch:
                        raise
                    logger.warning("The worker waits for the database: %s", error)
                    connection.close()
                    time.sleep(RETRY_SECONDS)
