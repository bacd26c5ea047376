"""Whether sampled fish came from the escapement, or from which fishery."""

import re
from typing import Any

from fishdb.importers.fields import Field, simplify
from fishdb.importers.job import Job
from fishdb.importers.table import Row
from fishdb.models import Fishery, Stock

FISHERY = Field("fishery", exact=True)
_ESCAPEMENT = re.compile(r"escapement.*|esc|weir|spawninggrounds?")
_FISHERY = re.compile(r"(commercial|subsistence|sport|personaluse)(catch|harvest|fish(ery|ing)?)?")


def names_fisheries(values: set[str]) -> bool:
    """Whether a column such as "Project type" tells a harvest's fish from the escapement's."""
    fisheries = {value for value in values if _FISHERY.match(value)}
    escapement = {value for value in values if _ESCAPEMENT.fullmatch(value)}
    tested = {value for value in values if value.startswith("testfish")}
    # Test fishing alone does not count: at a sonar, it is how the escapement is sampled.
    return bool(fisheries) and len(fisheries | escapement | tested) >= len(values) / 2


def origin(row: Row, job: Job, stock: Stock, year: int) -> dict[str, Any]:
    return {"stock": stock, "fishery": _fishery(row, job, stock), "year": year}


def _fishery(row: Row, job: Job, stock: Stock) -> Fishery | None:
    own, exported = row.text("fishery"), row.table.has("stock")
    if not row.table.has("fishery") and _FISHERY.fullmatch(simplify(row.table.sheet.name)):
        own = row.table.sheet.name
    if simplify(own) == "escapement" or (_ESCAPEMENT.fullmatch(simplify(own)) and not exported):
        return None
    if not (name := job.options.fishery or own):
        return None
    if not (job.options.fishery or exported) and (plain := _FISHERY.fullmatch(simplify(name))):
        # "Commercial catch" is the stock's commercial fishery, whatever that is called.
        kinds = tuple(kind for kind in Fishery.Kind.values if simplify(kind) == plain[1])
        return job.directory.fishery(stock, "", kinds)
    return job.directory.fishery(stock, name, (Fishery.Kind.OTHER,))
