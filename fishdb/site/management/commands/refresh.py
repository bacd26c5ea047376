import time
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser, call_command

from fishdb.errors import FishdbError
from fishdb.files import write_whole
from fishdb.lookup import find_stock
from fishdb.models import Stock
from fishdb.terminal import printable
from reports.models import IssuedReport
from reports.tasks import refresh_stock


class Command(BaseCommand):
    help = "Refit and report all stocks through the queue. What is up to date is left as it is."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--stock", action="append", metavar="SLUG", help="Default: all.")
        parser.add_argument("--out", type=Path, metavar="DIR", help="Also write the PDFs here.")
        parser.add_argument("--no-wait", action="store_true", help="Only queue the work.")
        parser.add_argument(
            "--timeout",
            type=float,
            default=3600,
            metavar="SECONDS",
            help="How long to wait for other workers once the queue is empty.",
        )

    def handle(
        self, *args: Any, out: Path | None, no_wait: bool, timeout: float, **options: Any
    ) -> None:
        if out and no_wait:
            raise FishdbError("--out needs the reports, so it cannot go with --no-wait.")
        stocks = list(map(find_stock, options["stock"] or ())) or list(Stock.objects.all())
        queued = {stock: refresh_stock.enqueue(stock.pk) for stock in stocks}
        self.stdout.write(f"Queued {len(queued):,} stocks.")
        if no_wait:
            return
        # This process works too, beside whatever other workers there are.
        call_command("worker", batch=True)
        deadline = time.monotonic() + timeout
        failed = [
            stock for stock, task in queued.items() if not self._tell(stock, task, out, deadline)
        ]
        if failed:
            raise FishdbError(f"Not all went well for: {', '.join(each.slug for each in failed)}.")

    def _tell(self, stock: Stock, task: Any, out: Path | None, deadline: float) -> bool:
        task.refresh()
        while not task.is_finished and time.monotonic() < deadline:
            time.sleep(1)
            task.refresh()
        if not task.is_finished or task.errors:
            cause = (
                task.errors[-1].traceback.splitlines()[-1]
                if task.errors
                else "Its worker did not finish."
            )
            self.stderr.write(printable(f"{stock.slug}: {cause}"))
            return False
        result = task.return_value
        for stream, lines in ((self.stdout, result["notes"]), (self.stderr, result["failures"])):
            for line in lines:
                stream.write(printable(f"{stock.slug}: {line}"))
        for report in IssuedReport.objects.filter(pk__in=result["reports"]):
            self.stdout.write(printable(f"{stock.slug}: report {report.pk}, {report}"))
            if out:
                write_whole(out / f"{stock.slug}-{report.kind}.pdf", bytes(report.pdf))
        return not result["failures"]
