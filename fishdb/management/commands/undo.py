from typing import Any

from django.core.management import BaseCommand, CommandParser
from django.utils import timezone

from fishdb.errors import FishdbError
from fishdb.importers.undo import undo_import
from fishdb.models import Import
from fishdb.terminal import printable


class Command(BaseCommand):
    help = "Take back an import, or with no number list the latest."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "number", nargs="?", type=int, metavar="IMPORT", help="The number of the import."
        )

    def handle(self, *args: Any, number: int | None, **options: Any) -> None:
        if number is None:
            for each in Import.objects.filter(undone_at=None)[:20]:
                when = f"{timezone.localtime(each.created_at):%Y-%m-%d %H:%M}"
                self.stdout.write(printable(f"{each.pk:5}  {when}  {each.kind}  {each.summary}"))
            return
        made_by = Import.objects.filter(pk=number).first()
        if made_by is None:
            raise FishdbError(f"There is no import {number}. `fishdb undo` lists them.")
        for note in undo_import(made_by):
            self.stdout.write(printable(note))
        self.stdout.write(f"{made_by} was undone.")
