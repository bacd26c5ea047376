from datetime import datetime
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser
from django.db import DatabaseError
from django.utils import timezone

from fishdb.errors import FishdbError
from fishdb.site.backup.restoring import check, restore
from fishdb.site.database import database_name, keep_a_backup, setting_up


class Command(BaseCommand):
    help = "Restore a backup, to SQLite or to the PostgreSQL at DATABASE_URL."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="A zip from `fishdb backup`.")
        parser.add_argument(
            "--overwrite", action="store_true", help="Replace the data here, after backing it up."
        )
        parser.add_argument("--check", action="store_true", help="Only check the file.")

    def handle(self, *args: Any, file: Path, overwrite: bool, **options: Any) -> None:
        if options["check"]:
            made = timezone.localtime(datetime.fromisoformat(check(file)["made_at"]))
            self.stdout.write(f"{file} is a whole backup, made {made:%Y-%m-%d %H:%M %Z}.")
            return

        def before_overwriting() -> None:
            if not overwrite:
                raise FishdbError("This database holds data. To replace it, add --overwrite.")
            self.stdout.write(f"The data being replaced is kept in {keep_a_backup('restore')}")

        try:
            with setting_up():
                rows = restore(file, before_overwriting)
        except DatabaseError as error:
            raise FishdbError(
                f"Nothing was restored, since the database reported: {error}. If it is damaged, "
                "restore to a new FISHDB_HOME or an empty PostgreSQL database."
            ) from error
        self.stdout.write(f"Restored {rows:,} rows from {file} to {database_name()}")
