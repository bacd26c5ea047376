from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser

from assessment.fits.arrays import write_draws
from assessment.fits.store import find_fit
from fishdb.files import write_whole


class Command(BaseCommand):
    help = "Write a fit's posterior draws as NetCDF or CSV."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("fit", type=int, metavar="FIT", help="`fishdb table fits` lists them.")
        parser.add_argument(
            "--out", type=Path, required=True, metavar="FILE", help="Ending in .nc or .csv."
        )

    def handle(self, *args: Any, fit: int, out: Path, **options: Any) -> None:
        write_whole(Path(out), write_draws(find_fit(fit), Path(out).suffix[1:].lower()))
        self.stdout.write(f"Wrote {out}")
