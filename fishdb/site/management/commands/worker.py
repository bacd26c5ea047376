import argparse
import logging
import os
import time
from typing import Any

from django.core.management import BaseCommand, CommandParser, call_command
from django.db import InterfaceError, InternalError, OperationalError, connection

from assessment.fits.running import fail_abandoned_fits
from fishdb.site.worker import end_with_parent

logger = logging.getLogger(__name__)
RETRY_SECONDS = 5


class Command(BaseCommand):
    help = "Run queued fits. `serve` starts one worker; more can share a PostgreSQL database."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--batch", action="store_true", help="Stop when the queue is empty.")
        parser.add_argument("--tied", action="store_true", help=argparse.SUPPRESS)

    def handle(self, *args: Any, batch: bool, tied: bool, **options: Any) -> None:
        if tied:
            end_with_parent()
            if hasattr(os, "nice"):
                os.nice(5)  # Pages come first.
        pace = {"interval": 0.5, "reload": False, "startup_delay": False, "verbosity": 0}
        while True:
            try:
                fail_abandoned_fits()
                call_command("db_worker", batch=batch, **pace)
                return
            except (OperationalError, InterfaceError, InternalError) as error:
                # A long import, a full disk or a restart of the database must not end a worker.
                if batch:
                    raise
                logger.warning("The worker waits for the database: %s", error)
                connection.close()
                time.sleep(RETRY_SECONDS)
