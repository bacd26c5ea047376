"""The arguments that say what a table, figure or report is of."""

import datetime
from typing import Any

from django.core.management import CommandParser

from assessment.fits.store import find_fit
from fishdb.importers.options import pairs
from fishdb.lookup import find_stock
from reports.selection import Selection, parse_years


def add_fit_arguments(parser: CommandParser) -> None:
    parser.add_argument("--fit", type=int, metavar="N", help="Default: the current fit.")
    parser.add_argument(
        "--set", action="append", default=[], metavar="KEY=VALUE", help="Such as goal=5000-8000."
    )


def add_selection_arguments(parser: CommandParser, stock_help: str) -> None:
    parser.add_argument("--stock", metavar="SLUG", help=stock_help)
    parser.add_argument("--year", "--years", metavar="Y", help="A year, or FIRST-LAST.")
    parser.add_argument("--as-of", type=datetime.date.fromisoformat, metavar="DATE")
    add_fit_arguments(parser)


def selection_from(options: dict[str, Any]) -> Selection:
    fit = None if options["fit"] is None else find_fit(options["fit"])
    stock = find_stock(options["stock"]) if options["stock"] else fit.stock if fit else None
    years = parse_years(options["year"])
    return Selection(stock, years, options.get("as_of"), fit, pairs(options["set"]))
