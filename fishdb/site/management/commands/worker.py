import argparse
import os
from typing import Any

from django.core.management import BaseCommand, CommandParser, call_command

from assessment.fits.running import fail_abandoned_fits
from fishdb.site.worker import end_with_parent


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
        fail_abandoned_fits()
        call_command(
            "db_worker", batch=batch, interval=0.5, reload=False, startup_delay=False, verbosity=0
        )
