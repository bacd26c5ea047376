from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandParser

from fishdb.errors import FishdbError
from fishdb.site.backup import back_up
from fishdb.site.backup.restoring import holds_data
from fishdb.site.database import database_name


class Command(BaseCommand):
    help = "Write everything to one file, even while the site is in use."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="The zip to write.")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        if str(Path(file).resolve()).startswith(str(settings.HOME / "fishdb.sqlite3")):
            raise FishdbError(f"{file} is the database itself. Name another file.")
        if not holds_data():
            empty = (
                f"There are no records in {database_name()}. Check FISHDB_HOME and DATABASE_URL."
            )
            if Path(file).is_file() and Path(file).stat().st_size:
                raise FishdbError(f"{file} was not replaced. {empty}")
            self.stderr.write(f"warning: {empty}")
        self.stdout.write(f"Wrote {back_up(Path(file)):,} rows from {database_name()} to {file}")
