from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser

from fishdb.files import write_whole
from reports.documents import REPORTS, build_report
from reports.management.selecting import add_fit_arguments, selection_from
from reports.writers.pdf import write_pdf


class Command(BaseCommand):
    help = "Write a stock's report as a PDF."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("kind", choices=list(REPORTS))
        parser.add_argument("--stock", required=True, metavar="SLUG")
        parser.add_argument(
            "--years",
            metavar="FIRST-LAST",
            help="Default: the latest year, or for a goal review those of the fit.",
        )
        add_fit_arguments(parser)
        parser.add_argument("--out", required=True, metavar="FILE.pdf")

    def handle(self, *args: Any, kind: str, out: str, **options: Any) -> None:
        chosen = selection_from({**options, "year": options["years"]})
        stock = chosen.assessment.stock
        document = build_report(kind, stock, chosen.years, chosen.fit, chosen.choices)
        write_whole(Path(out), write_pdf(document))
        self.stdout.write(f"Wrote {out}")
