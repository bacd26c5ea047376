"""A selection as the parameters of an address, and back."""

import datetime
from collections.abc import Mapping

from assessment.fits.store import find_fit
from fishdb.errors import FishdbError
from fishdb.lookup import find_stock
from reports.selection import Selection, parse_years

_OWN = ("stock", "year", "years", "as_of", "fit", "format")


def selection_from(parameters: Mapping[str, str]) -> Selection:
    given = {name: text for name in parameters if (text := parameters[name].strip())}
    if any("\x00" in text for text in given.values()):
        raise FishdbError("The address holds a character that no name can have.")
    number = given.get("fit", "0")
    if not (number.isascii() and number.isdecimal() and len(number) < 10):
        raise FishdbError(f'"{number}" is not the number of a fit.')
    fit = find_fit(int(number)) if "fit" in given else None
    stock = find_stock(given["stock"]) if "stock" in given else fit.stock if fit else None
    try:
        as_of = datetime.date.fromisoformat(given["as_of"]) if "as_of" in given else None
    except ValueError:
        raise FishdbError(f'"{given["as_of"]}" is not a date such as 2018-07-26.') from None
    choices = {name: text for name, text in given.items() if name not in _OWN}
    return Selection(
        stock, parse_years(given.get("years") or given.get("year")), as_of, fit, choices
    )


def parameters_of(selection: Selection) -> dict[str, str]:
    years = selection.years
    own = {
        "stock": selection.stock and selection.stock.slug,
        "years": years and (f"{years[0]}-{years[-1]}" if len(years) > 1 else years[0]),
        "as_of": selection.as_of,
        "fit": selection.fit and selection.fit.pk,
    }
    return {name: str(value) for name, value in own.items() if value} | dict(selection.choices)
