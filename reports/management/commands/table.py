import argparse
import sys
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser

from fishdb.errors import FishdbError
from fishdb.files import write_whole
from reports.management.selecting import add_selection_arguments, selection_from
from reports.tables import TABLES, build_table, describe
from reports.writers import FORMATS, write_table


class Command(BaseCommand):
    help = "Print a table of results, or write it to a file."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.formatter_class = argparse.RawDescriptionHelpFormatter
        parser.epilog = "tables:\n" + "\n".join(f"  {name:22}{describe(name)}" for name in TABLES)
        parser.add_argument("name", metavar="NAME", help="One of the tables below.")
        add_selection_arguments(parser, "For counts, runs and fits, default: all.")
        parser.add_argument("--format", choices=FORMATS, help="Default: text, or as --out ends.")
        parser.add_argument("--out", type=Path, metavar="FILE", help="Default: standard output.")

    def handle(self, *args: Any, name: str, out: Path | None, **options: Any) -> None:
        selection = selection_from(options)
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
