from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser

from fishdb.errors import FishdbError
from fishdb.files import format_for, write_whole
from fishdb.importers.exporting import FORMATS, GENEPOP, export_records, template
from fishdb.lookup import find_stock
from fishdb.terminal import write_bytes

_ENDINGS = {".csv": "csv", ".txt": "csv", ".xlsx": "xlsx", ".gen": GENEPOP}


class Command(BaseCommand):
    help = "Write records, or an empty template, as a file that imports back."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("kind", metavar="KIND", help="`fishdb import --help` lists them.")
        parser.add_argument("--stock", metavar="SLUG", help="Default: all.")
        parser.add_argument("--template", action="store_true", help="Only the headings.")
        parser.add_argument(
            "--format", choices=(*FORMATS, GENEPOP), help="Default: csv, or as --out ends."
        )
        parser.add_argument(
            "--baseline",
            default="",
            metavar="NAME",
            help="The genetic baseline. Default: the latest.",
        )
        parser.add_argument(
            "--scheme",
            default="",
            metavar="NAME",
            help="The scheme of reporting groups. Default: the first.",
        )
        parser.add_argument("--out", type=Path, metavar="FILE", help="Default: standard output.")

    def handle(self, *args: Any, kind: str, out: Path | None, **options: Any) -> None:
        format = options["format"] or format_for(out, _ENDINGS, "csv")
        if format == "xlsx" and not out and self.stdout.isatty():
            raise FishdbError("A workbook cannot be shown here. Add --out FILE.xlsx.")
        stock = None if options["stock"] is None else find_stock(options["stock"])
        content = (
            template(kind, format)
            if options["template"]
            else export_records(kind, stock, format, options["baseline"], options["scheme"])
        )
        if out:
            write_whole(out, content)
        else:
            write_bytes(content)
