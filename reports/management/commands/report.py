import datetime
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser

from fishdb.errors import FishdbError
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
            help="Default: the latest year, a goal review's fitted years, or every mixture's.",
        )
        parser.add_argument(
            "--as-of",
            type=datetime.date.fromisoformat,
            metavar="DATE",
            help="For the in-season report. Default: the latest day counted.",
        )
        add_fit_arguments(parser)
        parser.add_argument("--out", required=True, metavar="FILE.pdf")

    def handle(self, *args: Any, kind: str, out: str, **options: Any) -> None:
        chosen = selection_from({**options, "year": options["years"]})
        if chosen.as_of and kind != "in-season":
            raise FishdbError("Only the in-season report takes --as-of.")
        stock = chosen.assessment.stock
        document = build_report(kind, stock, chosen.years, chosen.fit, chosen.choices, chosen.as_of)
        write_whole(Path(out), write_pdf(document))
        self.stdout.write(f"Wrote {out}")
