from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandParser

from fishdb.errors import FishdbError
from fishdb.site.backup import back_up


class Command(BaseCommand):
    help = "Write everything to one file, even while the site is in use."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        if str(Path(file).resolve()).startswith(str(settings.HOME / "fishdb.sqlite3")):
            raise FishdbError(f"{file} is the database itself. Name another file.")
        self.stdout.write(f"Wrote {back_up(Path(file)):,} rows to {file}")
