from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser

from fishdb.files import write_whole
from reports.documents import DATED, REPORTS, build_report
from reports.management.selecting import add_selection_arguments, selection_from
from reports.writers.pdf import write_pdf


class Command(BaseCommand):
    help = "Write a stock's report as a PDF."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "kind", choices=list(REPORTS), metavar="KIND", help=f"One of: {', '.join(REPORTS)}."
        )
        parser.add_argument(
            "--stock", required=True, metavar="SLUG", help="The stock to report on."
        )
        parser.add_argument(
            "--years",
            "--year",
            metavar="FIRST-LAST",
            help="Default: the latest year, a goal review's fitted years, or every mixture's.",
        )
        add_selection_arguments(parser, DATED)
        parser.add_argument("--out", required=True, metavar="FILE.pdf", help="The file to write.")

    def handle(self, *args: Any, kind: str, out: str, **options: Any) -> None:
        chosen = selection_from({**options, "year": options["years"]})
        stock = chosen.assessment.stock
        document = build_report(kind, stock, chosen.years, chosen.fit, chosen.choices, chosen.as_of)
        write_whole(Path(out), write_pdf(document))
        self.stdout.write(f"Wrote {out}")
