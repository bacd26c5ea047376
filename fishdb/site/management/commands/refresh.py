import argparse
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser
from django_tasks_db.models import DBTaskResult

from fishdb.errors import FishdbError
from fishdb.files import check_folder, write_whole
from fishdb.lookup import find_stock
from fishdb.models import Stock
from fishdb.site.working import POLL_SECONDS, Worker, fail_abandoned_work, was_abandoned
from fishdb.terminal import printable
from reports.models import IssuedReport
from reports.tasks import refresh_stock


class Command(BaseCommand):
    help = "Refit and report all stocks through the queue. What is up to date is left as it is."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--stock", action="append", metavar="SLUG", help="May be repeated. Default: all."
        )
        parser.add_argument("--out", type=Path, metavar="DIR", help="Also write the PDFs here.")
        parser.add_argument("--no-wait", action="store_true", help="Only queue the work.")
        parser.add_argument(
            "--timeout",
            type=_seconds,
            default=3600,
            metavar="SECONDS",
            help="How long to wait for other workers once the queue is empty. Default: an hour.",
        )

    def handle(
        self, *args: Any, out: Path | None, no_wait: bool, timeout: int, **options: Any
    ) -> None:
        if out and no_wait:
            raise FishdbError("--out needs the reports, so it cannot go with --no-wait.")
        stocks = list(map(find_stock, options["stock"] or ())) or list(Stock.objects.all())
        if out:
            check_folder(out)
        waiting = {_queue(stock): stock for stock in dict.fromkeys(stocks)}
        self.stdout.write(f"Queued {len(waiting):,} stock{'s' * (len(waiting) != 1)}.")
        if no_wait:
            return
        failed, redone = [], set()
        for stock, task in _as_they_end(waiting, timeout):
            if was_abandoned(task) and stock not in redone:
                self.stderr.write(f"{stock.slug}: Its worker stopped, so it is queued again.")
                redone.add(stock)
                waiting[_queue(stock)] = stock
            elif not self._tell(stock, task, out):
                failed.append(stock)
        for stock in waiting.values():
            self.stderr.write(f"{stock.slug}: Its worker did not finish within --timeout.")
            failed.append(stock)
        if failed:
            raise FishdbError(f"Not all went well for: {', '.join(each.slug for each in failed)}.")

    def _tell(self, stock: Stock, task: DBTaskResult, out: Path | None) -> bool:
        if task.traceback:
            self.stderr.write(printable(f"{stock.slug}: {task.traceback.splitlines()[-1]}"))
            return False
        result = task.return_value
        for stream, lines in ((self.stdout, result["notes"]), (self.stderr, result["failures"])):
            for line in lines:
                stream.write(printable(f"{stock.slug}: {line}"))
        for report in IssuedReport.objects.filter(pk__in=result["reports"]):
            self.stdout.write(printable(f"{stock.slug}: report {report.pk}, {report}"))
            if out:
                write_whole(out / f"{stock.slug}-{report.kind}.pdf", bytes(report.pdf))
        self.stdout.flush()
        return not result["failures"]


def _seconds(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f'"{text}" is not a whole number of seconds')
    return int(text)


def _queue(stock: Stock) -> str:
    return str(refresh_stock.enqueue(stock.pk).id)


def _as_they_end(waiting: dict[str, Stock], timeout: int) -> Iterator[tuple[Stock, DBTaskResult]]:
    """Works beside any other workers, and takes each task out of `waiting` as it ends."""
    last_busy = time.monotonic()
    while waiting:
        if DBTaskResult.objects.ready().exists():
            Worker(batch=True, max_tasks=1).run()
            last_busy = time.monotonic()
        elif time.monotonic() - last_busy > timeout:
            return
        else:
            time.sleep(POLL_SECONDS)
        fail_abandoned_work()
        for task in DBTaskResult.objects.finished().filter(pk__in=list(waiting)):
            yield waiting.pop(str(task.pk)), task
