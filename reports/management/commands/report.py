from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser

from fishdb.files import write_whole
from fishdb.lookup import find_stock
from reports.documents import REPORTS, build_report
from reports.selection import parse_years
from reports.writers.pdf import write_pdf


class Command(BaseCommand):
    help = "Write a stock's report as a PDF."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("kind", choices=list(REPORTS))
        parser.add_argument("--stock", required=True, metavar="SLUG")
        parser.add_argument("--years", metavar="FIRST-LAST", help="Default: the latest year.")
        parser.add_argument("--out", required=True, metavar="FILE.pdf")

    def handle(
        self, *args: Any, kind: str, stock: str, years: str | None, out: str, **options: Any
    ) -> None:
        document = build_report(kind, find_stock(stock), parse_years(years))
        write_whole(Path(out), write_pdf(document))
        self.stdout.write(f"Wrote {out}")
