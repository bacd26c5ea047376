import sys
from typing import Any

from django.core.management import BaseCommand, CommandParser

from assessment.checks import check_stocks
from fishdb.lookup import find_stock
from fishdb.models import Stock
from reports.data_check import findings_table
from reports.selection import parse_years
from reports.writers import write_table


class Command(BaseCommand):
    help = "List gaps, totals that disagree and odd records. Findings do not make it fail."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--stock", metavar="SLUG", help="Default: all.")
        parser.add_argument("--year", "--years", metavar="Y", help="A year, or FIRST-LAST.")
        parser.add_argument("--format", choices=("text", "csv", "json"), default="text")

    def handle(self, *args: Any, stock: str | None, year: str | None, **options: Any) -> None:
        stocks = [find_stock(stock)] if stock else list(Stock.objects.select_related("species"))
        table = findings_table(check_stocks(stocks, parse_years(year)))
        content = write_table(table, options["format"])
        if options.get("stdout"):
            self.stdout.write(content.decode(), ending="")
        else:
            sys.stdout.buffer.write(content)
