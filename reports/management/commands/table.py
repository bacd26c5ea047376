import argparse
import datetime
import sys
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser

from fishdb.errors import FishdbError
from fishdb.files import write_whole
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
        parser.add_argument("--format", choices=FORMATS, help="Default: text, or as --out ends.")
        parser.add_argument("--out", type=Path, metavar="FILE", help="Default: standard output.")

    def handle(self, *args: Any, name: str, out: Path | None, **options: Any) -> None:
        stock = find_stock(options["stock"]) if options["stock"] else None
        selection = Selection(stock, parse_years(options["year"]), options["as_of"])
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
