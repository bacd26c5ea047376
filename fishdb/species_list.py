"""The species that a new database starts with."""

import csv
from typing import Any

from fishdb.models import Species
from fishdb.site.paths import bundled


def add_standard_species(using: str, **kwargs: Any) -> None:
    """Fill an empty species table. An office's own list is left alone."""
    if Species.objects.using(using).exists():
        return
    with (bundled("fixtures") / "species.csv").open(encoding="utf-8") as stream:
        for row in csv.DictReader(stream):
            Species(**{name: text for name, text in row.items() if text}).save(using=using)
