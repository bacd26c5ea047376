"""Which of a brood table's blanks and zeros are fish that have not come back yet."""

import datetime
from collections import Counter

from fishdb.importers.kinds.age_columns import added, headings, read_ages, total_age
from fishdb.importers.table import Row, Table

MAIN_AGE_SHARE = 0.1
"""No brood is without fish of an age that makes up this much of all returns."""
FEW_BROODS = 5


class Returns:
    def __init__(self, table: Table, broods: list[tuple[Row, int]]) -> None:
        cells = [
            (year + age, age, values)
            for row, year in broods
            for age, values in read_ages(row).items()
        ]
        self.latest = max((year for year, _, values in cells if any(values)), default=0)
        """The last year in which the table has any fish returning."""
        self.last_brood = max(
            (year for row, year in broods if row.number("total_return")), default=0
        )
        fish: Counter[int] = Counter()
        for _, age, values in cells:
            fish[age] += round(added(values))
        main = {age for age in fish if fish[age] > MAIN_AGE_SHARE * fish.total()}
        zeros = [(year, age) for year, age, values in cells if year > self.latest and 0 in values]
        # One zero among a few broods is too little to go by.
        telling = len(zeros) > 1 or len(broods) > FEW_BROODS
        self._padded = any(
            year > datetime.date.today().year or (telling and age in main) for year, age in zeros
        )
        if self._padded:
            message = f"Zeros for years after {self.latest} are taken as returns still to come."
            table.say("warning", "zeros_to_come", message)
        first = min((year for _, year in broods), default=0)
        self._absent = [
            name
            for name in headings(table)
            if len(broods) > 1
            and first + total_age(name) <= self.latest
            and all(row.raw(name) is None for row, _ in broods)
        ]
        """Compilations list every age class for every stock, blank where it has none."""
        for name in self._absent:
            table.say("note", "absent_age", "Blank throughout: the stock has no such fish.", name)

    def of(self, row: Row, year: int) -> dict[int, list[float | None]]:
        ages = read_ages(row, self._absent)
        for age in ages:
            if self._padded and year + age > self.latest:
                ages[age] = [None]
        return ages
