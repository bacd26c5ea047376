from collections import Counter
from typing import Any

from django.core.management import BaseCommand, CommandParser

from assessment.genetics.marking import mark_fish
from assessment.genetics.records import GeneticRecords
from assessment.genetics.screening import screen
from fishdb.errors import FishdbError
from fishdb.lookup import find_stock
from fishdb.models import Specimen


class Command(BaseCommand):
    help = "Mark the genotyped fish that fail quality control. Nothing is deleted."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--stock", metavar="SLUG", required=True, help="The stock whose fish to check."
        )
        parser.add_argument("--baseline", metavar="NAME", default="", help="Default: the latest.")
        parser.add_argument("--dry-run", action="store_true", help="Count them, and mark none.")

    def handle(self, *args: Any, stock: str, baseline: str, dry_run: bool, **options: Any) -> None:
        records = GeneticRecords(find_stock(stock), baseline)
        if not records.stock.specimens.exists():
            raise FishdbError(f"{records.stock} has no genotyped fish. Import some first.")
        screening = screen(records, enabled=True)
        new = [removal for removal in screening.removals if not removal.stored]
        for reason, count in Counter(removal.reason for removal in new).items():
            self.stdout.write(f"{Specimen.Removal(reason).label}: {count:,}")
        for warning in screening.warnings:
            self.stdout.write(warning)
        done = f"Would mark {len(new):,}" if dry_run else f"Marked {mark_fish(new):,}"
        self.stdout.write(
            f"{done} fish; {len(screening.removals) - len(new):,} had a mark already."
        )
