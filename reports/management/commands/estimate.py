from typing import Any

from django.core.management import BaseCommand, CommandParser

from assessment.assess import Assessment
from assessment.stats.uncounted.methods import PREFERENCE
from assessment.uncounted import accepting
from assessment.uncounted.choices import KEYS
from fishdb.importers.options import pairs
from fishdb.lookup import find_stock
from reports.selection import Selection, parse_years
from reports.tables.gaps import gap_estimates, method_name, review_of, title_of
from reports.writers import write_table

METHODS = sorted({name for names in PREFERENCE.values() for name in names})


class Command(BaseCommand):
    help = "Estimate the fish missed in a season's gaps, and accept an estimate or take it back."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--stock", metavar="SLUG", required=True, help="The stock.")
        parser.add_argument("--year", metavar="Y", required=True, help="The season.")
        parser.add_argument("--site", metavar="NAME", help="Needed if several counted that year.")
        parser.add_argument(
            "--method",
            type=lambda text: text.replace("-", "_"),
            choices=METHODS,
            help="Default: the best that applies to each gap.",
        )
        parser.add_argument(
            "--set",
            action="append",
            default=[],
            metavar="KEY=VALUE",
            help=f"Keys: {', '.join(KEYS[1:])}.",
        )
        action = parser.add_mutually_exclusive_group()
        action.add_argument(
            "--accept",
            action="store_true",
            help="Store the estimate for one gap, or for all that have none.",
        )
        action.add_argument(
            "--take-back",
            action="store_true",
            help="Remove the stored estimate of one gap, or of all.",
        )

    def handle(self, *args: Any, method: str | None, site: str | None, **options: Any) -> None:
        stock = find_stock(options["stock"])
        choices = pairs(options["set"]) | ({"site": site} if site else {})
        selection = Selection(stock, parse_years(options["year"]), choices=choices)
        review = review_of(selection)
        if options["take_back"]:
            for opening in accepting.take_back(review):
                self.stdout.write(f"{title_of(review, opening)}: took back the estimate.")
        elif options["accept"]:
            for opening, name in accepting.accept(review, method):
                what = accepting.describe(review.offers[opening.gap].estimates[name])
                self.stdout.write(f"{title_of(review, opening)}. {method_name(name)}: {what}")
        else:
            self.stdout.write(write_table(gap_estimates(selection, method), "text").decode())
            return
        season = Assessment(stock).counts.season(review.site, review.year)
        self.stdout.write(f"The season now has {season.recorded or 0:,.0f} fish on record.")
        for remark in season.amount.remarks:
            self.stdout.write(remark)
