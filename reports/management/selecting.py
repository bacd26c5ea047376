"""The arguments that say what a table, figure or report is of."""

import argparse
import datetime
from collections.abc import Sequence
from typing import Any

from django.core.management import CommandParser

from assessment.fits.store import find_fit
from fishdb.importers.options import pairs
from fishdb.lookup import find_stock
from reports.selection import Selection, parse_years


def add_selection_arguments(parser: CommandParser, dated: Sequence[str]) -> None:
    """All but the stock and years. `dated` names the results that can be as of a day."""
    parser.add_argument(
        "--as-of",
        type=_date,
        metavar="DATE",
        help=f"Use only what was known on that day. For: {', '.join(dated)}.",
    )
    parser.add_argument("--fit", type=int, metavar="N", help="Default: the current fit.")
    parser.add_argument(
        "--set", action="append", default=[], metavar="KEY=VALUE", help="Such as goal=5000-8000."
    )


def add_years_argument(parser: CommandParser, default: str) -> None:
    help = f"A year, or FIRST-LAST. Default: {default}."
    parser.add_argument("--year", "--years", metavar="Y", help=help)


def _date(text: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f'"{text}" is not a date such as 2019-07-16') from None


def selection_from(options: dict[str, Any]) -> Selection:
    fit = None if options["fit"] is None else find_fit(options["fit"])
    slug = options["stock"]
    stock = find_stock(slug) if slug is not None else fit.stock if fit else None
    years = parse_years(options["year"])
    return Selection(stock, years, options["as_of"], fit, pairs(options["set"]))
