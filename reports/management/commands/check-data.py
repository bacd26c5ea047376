from typing import Any

from django.core.management import BaseCommand, CommandParser

from assessment.checks import check_stocks
from fishdb.lookup import find_stock
from fishdb.models import Stock
from fishdb.terminal import write_bytes
from reports.data_check import findings_table
from reports.management.selecting import add_years_argument
from reports.selection import parse_years
from reports.writers import write_table


class Command(BaseCommand):
    help = "List gaps, totals that disagree and odd records. Findings do not make it fail."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--stock", metavar="SLUG", help="Default: all.")
        add_years_argument(parser, "all")
        parser.add_argument(
            "--format", choices=("text", "csv", "json"), default="text", help="Default: text."
        )

    def handle(self, *args: Any, stock: str | None, year: str | None, **options: Any) -> None:
        stocks = (
            list(Stock.objects.select_related("species")) if stock is None else [find_stock(stock)]
        )
        table = findings_table(check_stocks(stocks, parse_years(year)))
        content = write_table(table, options["format"])
        if options.get("stdout"):
            self.stdout.write(content.decode(), ending="")
        else:
            write_bytes(content)
