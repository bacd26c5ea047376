import argparse
from typing import Any

from django.core.management import BaseCommand, CommandParser
from django.db import transaction

from assessment.fits import store
from assessment.fits.registry import MODELS, analysis_named
from assessment.fits.running import run_fit
from assessment.tasks import queue_fit
from fishdb.errors import FishdbError
from fishdb.importers.options import pairs
from fishdb.lookup import find_stock
from fishdb.terminal import printable, progress_bar
from reports.selection import Selection
from reports.tables import build_table
from reports.writers import write_table


class Command(BaseCommand):
    help = "Fit a model to a stock's records, and store the fit."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.formatter_class = argparse.RawDescriptionHelpFormatter
        parser.epilog = "\n\n".join(
            f"settings of {analysis.name}:\n"
            + "\n".join(
                f"  {each.name}={'' if each.default is None else each.default}\n      {each.help}"
                + (f" One of: {', '.join(each.choices)}." if each.choices else "")
                for each in analysis.settings
            )
            for analysis in map(analysis_named, MODELS)
        ).replace("%", "%%")
        parser.add_argument(
            "model", choices=list(MODELS), metavar="MODEL", help=f"One of: {', '.join(MODELS)}."
        )
        parser.add_argument("--stock", required=True, metavar="SLUG", help="The stock to fit.")
        parser.add_argument(
            "--seed",
            type=int,
            default=store.DEFAULT_SEED,
            metavar="N",
            help="Default: %(default)s.",
        )
        parser.add_argument(
            "--set", action="append", default=[], metavar="KEY=VALUE", help="A setting below."
        )
        parser.add_argument(
            "--save", action="store_true", help="Keep these settings for later fits."
        )
        parser.add_argument("--label", default="", metavar="TEXT", help="A name for this fit.")
        parser.add_argument(
            "--trial", action="store_true", help="For comparison only, not for reports."
        )
        parser.add_argument("--queue", action="store_true", help="Leave it to a worker.")

    def handle(self, *args: Any, model: str, **options: Any) -> None:
        stock, chosen = find_stock(options["stock"]), pairs(options["set"])
        choices = {name: options[name] for name in ("seed", "label", "trial")}
        if options["save"]:
            with transaction.atomic():  # Settings that cannot be fitted are not kept.
                store.save_settings(stock, model, chosen)
                fit = store.new_fit(stock, model, **choices)
        else:
            fit = store.new_fit(stock, model, chosen, **choices)
        if options["queue"]:
            self.stdout.write(printable(f"{queue_fit(fit)} is queued."))
            return
        with progress_bar() as progress:
            fit = run_fit(fit, progress)
        if fit.status != fit.Status.DONE:
            raise FishdbError(f"{fit} {'failed' if fit.error else 'was cancelled'}. {fit.error}")
        result = build_table(analysis_named(model).table, Selection(stock, fit=fit))
        self.stdout.write(write_table(result, "text").decode())
        if fit.problems:
            self.stderr.write(
                printable(f"warning: {fit} has not converged. {' '.join(fit.problems)}")
            )
        self.stdout.write(printable(f"{fit} is stored."))
