"""One day's age-sex-length sample, a row a fish."""

import datetime
import itertools
import re
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet

from fishdb.admin.grids.grid import Grid
from fishdb.admin.grids.rows import MISSING_MARKS, Cells, Column, Row, number_text, read_number
from fishdb.conflicts import NO_RECORD, find_conflict
from fishdb.models import Fish, Fishery, Sex, Stock

SPARE_ROWS, MORE_ROWS = 10, 20
_AGE = re.compile(r"([0-9x])\.?([0-9x])(?: (.+))?", re.IGNORECASE)
_ERROR_CODE = re.compile(r"[a-wyz][a-z0-9 -]*|[0-9]", re.IGNORECASE)
_SEXES = {spelling: sex for sex in Sex.values for spelling in (sex, sex[0])} | {"": "unknown"}


def read_age(text: str) -> tuple[int | None, int | None, str]:
    """The freshwater age, ocean age and error code in 1.3, 13, x.3, E4 or "x.3 E4"."""
    if not text or text.lower() in MISSING_MARKS:
        return None, None, ""
    if match := _AGE.fullmatch(text):
        freshwater, ocean = (int(part) if part.isdigit() else None for part in match.group(1, 2))
        return freshwater, ocean, match[3] or ""
    if _ERROR_CODE.fullmatch(text):
        return None, None, text
    raise ValidationError(f"“{text}” is not an age such as 1.3, 13 or x.3, or a code such as E4.")


class SampleGrid(Grid):
    model = Fish
    columns = (
        Column("sex", "Sex"),
        Column("age", "Age"),
        Column("length", "Length (mm)", "number"),
        Column("card", "Card"),
        Column("number", "Number"),
    )

    def __init__(
        self,
        user: Any,
        stock: Stock,
        fishery: Fishery | None,
        date: datetime.date,
        length_type: str,
    ) -> None:
        super().__init__(user)
        self.stock, self.fishery, self.date, self.length_type = stock, fishery, date, length_type

    def __str__(self) -> str:
        source = self.fishery.name if self.fishery else "weir"
        return f"{self.stock}, {source}, {self.date.day} {self.date:%b %Y}"

    def _of_the_day(self) -> QuerySet[Fish]:
        fish = Fish.objects.filter(stock=self.stock, year=self.date.year, date=self.date)
        return fish.filter(fishery=self.fishery).order_by("id")

    def records(self) -> QuerySet[Fish]:
        return self._of_the_day().filter(length_type=self.length_type)

    def measured_otherwise(self) -> int:
        return self._of_the_day().exclude(length_type=self.length_type).count()

    def parent(self) -> QuerySet[Stock]:
        return Stock.objects.filter(pk=self.stock.pk)

    def key_of(self, record: Fish) -> str:
        return str(record.pk)

    def new_record(self, key: str) -> Fish:
        return Fish(
            stock=self.stock, fishery=self.fishery, date=self.date, length_type=self.length_type
        )

    def cells_of(self, record: Fish) -> Cells:
        return {
            "sex": record.sex[0].upper(),
            "age": f"{record.age} {record.age_error}",
            "length": number_text(record.length),
            "card": record.card,
            "number": record.number,
        }

    def set_cell(self, record: Fish, name: str, text: str) -> None:
        if name == "sex":
            if text.lower() not in _SEXES:
                raise ValidationError(f"“{text}” is not M, F or U.")
            record.sex = _SEXES[text.lower()]
        elif name == "age":
            record.freshwater_age, record.ocean_age, record.age_error = read_age(text)
        elif name == "length":
            record.length = read_number(text)
        else:
            setattr(record, name, text)

    def query(self, row: Row, record: Fish) -> str:
        species, edits, queries = self.stock.species, row.edits, []
        least, most = species.usual_minimum_length, species.usual_maximum_length
        if "length" in edits and record.length:
            length = f"{number_text(record.length)} mm"
            if least and record.length < least:
                queries.append(f"{length} is short for {species}: few are under {least} mm.")
            if most and record.length > most:
                queries.append(f"{length} is long for {species}: few are over {most} mm.")
        if "age" in edits and record.age_error.isdigit():
            # It may as well be half of an age.
            queries.append(f"{record.age_error} will be kept as an error code, not as an age.")
        if edits.keys() & {"card", "number"} and record.card and record.number:
            labels = [(each.cells["card"], each.cells["number"]) for each in self.rows]
            if labels.count((record.card, record.number)) > 1:
                queries.append(f"Card {record.card} has another fish {record.number}.")
        return " ".join(queries)

    def notice_arrivals(self, arrivals: list[Row]) -> None:
        """Fish have no natural key, so two people typing one sheet would silently double it."""
        if any(row.edits and not row.version for row in self.rows):
            for row in arrivals:
                added = find_conflict(Fish, NO_RECORD, self.stored[row.key])
                row.conflict = f"{added} Empty your own row if it is the same fish."

    def arrange(self, extend: str = "") -> None:
        saved = {key: place for place, key in enumerate(self.stored)}
        self.rows.sort(key=lambda row: saved.get(row.key, len(saved)))
        spare = sum(not any(row.cells.values()) for row in self.rows)
        taken = {row.key for row in self.rows}
        keys = (key for n in itertools.count(1) if (key := f"new{n}") not in taken)
        wanted = MORE_ROWS if extend else max(SPARE_ROWS - spare, 0)
        self.rows += map(self.fresh_row, itertools.islice(keys, wanted))
        for place, row in enumerate(self.rows, 1):
            row.label = str(place)
        self.total = sum(any(row.cells.values()) for row in self.rows)
