import argparse
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser

from fishdb.errors import FishdbError
from fishdb.files import format_for, write_whole
from fishdb.terminal import write_bytes
from reports.management.selecting import add_selection_arguments, add_years_argument, selection_from
from reports.selection import using_every_choice
from reports.tables import DATED, TABLES, build_table, describe
from reports.writers import FORMATS, write_table

_ENDINGS = {".txt": "text"} | {f".{format}": format for format in FORMATS if format != "text"}


class Command(BaseCommand):
    help = "Print a table of results, or write it to a file."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.formatter_class = argparse.RawDescriptionHelpFormatter
        parser.epilog = "tables:\n" + "\n".join(f"  {name:22}{describe(name)}" for name in TABLES)
        parser.add_argument("name", metavar="NAME", help="One of the tables below.")
        parser.add_argument(
            "--stock", metavar="SLUG", help="Most tables need it. Counts, runs and fits take all."
        )
        add_years_argument(parser, "all, or for a table of one season the latest")
        add_selection_arguments(parser, DATED)
        parser.add_argument("--format", choices=FORMATS, help="Default: text, or as --out ends.")
        parser.add_argument("--out", type=Path, metavar="FILE", help="Default: standard output.")

    def handle(self, *args: Any, name: str, out: Path | None, **options: Any) -> None:
        format = options["format"] or format_for(out, _ENDINGS, "text")
        if format == "xlsx" and not out and self.stdout.isatty():
            raise FishdbError("A workbook cannot be shown here. Add --out FILE.xlsx.")
        with using_every_choice(selection_from(options)) as selection:
            content = write_table(build_table(name, selection), format)
        if out:
            write_whole(out, content)
        elif options.get("stdout"):
            self.stdout.write(content.decode(), ending="")
        else:
            write_bytes(content)
