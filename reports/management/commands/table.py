import argparse
import datetime
import sys
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser

from assessment.fits.store import find_fit
from fishdb.errors import FishdbError
from fishdb.files import write_whole
from fishdb.importers.options import pairs
from fishdb.lookup import find_stock
from reports.selection import Selection, parse_years
from reports.tables import TABLES, build_table, describe
from reports.writers import FORMATS, write_table


class Command(BaseCommand):
    help = "Print a table of results, or write it to a file."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.formatter_class = argparse.RawDescriptionHelpFormatter
        parser.epilog = "tables:\n" + "\n".join(f"  {name:22}{describe(name)}" for name in TABLES)
        parser.add_argument("name", metavar="NAME", help="One of the tables below.")
        parser.add_argument("--stock", metavar="SLUG", help="For counts and runs, default: all.")
        parser.add_argument("--year", "--years", metavar="Y", help="A year, or FIRST-LAST.")
        parser.add_argument("--as-of", type=datetime.date.fromisoformat, metavar="DATE")
        parser.add_argument("--fit", type=int, metavar="N", help="Default: the current fit.")
        parser.add_argument(
            "--set",
            action="append",
            default=[],
            metavar="KEY=VALUE",
            help="Such as goal=5000-8000.",
        )
        parser.add_argument("--format", choices=FORMATS, help="Default: text, or as --out ends.")
        parser.add_argument("--out", type=Path, metavar="FILE", help="Default: standard output.")

    def handle(self, *args: Any, name: str, out: Path | None, **options: Any) -> None:
        fit = find_fit(options["fit"]) if options["fit"] else None
        stock = find_stock(options["stock"]) if options["stock"] else fit.stock if fit else None
        years, choices = parse_years(options["year"]), pairs(options["set"])
        selection = Selection(stock, years, options["as_of"], fit, choices)
        suffix = out.suffix[1:].lower() if out else ""
        format = options["format"] or (suffix if suffix in FORMATS else "text")
        if format == "xlsx" and not out and self.stdout.isatty():
            raise FishdbError("A workbook cannot be shown here. Add --out FILE.xlsx.")
        content = write_table(build_table(name, selection), format)
        if out:
            write_whole(out, content)
        elif options.get("stdout"):
            self.stdout.write(content.decode(), ending="")
        else:
            sys.stdout.buffer.write(content)
