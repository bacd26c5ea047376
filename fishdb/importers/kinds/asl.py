"""Age-sex-length samples: a row a fish."""

import re
from collections.abc import Iterator
from itertools import pairwise
from math import inf

from fishdb.importers import fields as usual
from fishdb.importers.calendar import dated_rows
from fishdb.importers.contents import take_by_content, take_sites
from fishdb.importers.directory import choices
from fishdb.importers.drafts import Draft
from fishdb.importers.fields import Field, simplify
from fishdb.importers.findings import Refusal
from fishdb.importers.job import Job
from fishdb.importers.kinds import sample_origins, sampled
from fishdb.importers.kinds.base import Export, Kind, map_flag, of_stock, texts
from fishdb.importers.reading.sheet import as_text
from fishdb.importers.scope import at_site, by_stock, warn_of_runs, without_juveniles
from fishdb.importers.table import Row, Table
from fishdb.models import Fish, Season, Stock

UNMEASURED = 9999
TALLY = Field(
    "fish",
    "n, count, number of fish, frequency, fish count, sample size, number sampled, "
    "qty, quantity, freq",
)


def _age_error(row: Row) -> str:
    """Here "missing" is no blank, but says that the scale was."""
    text = row.prose("age_error")
    return text if text.lower() == "missing" else row.text("age_error")


def _tally_column(table: Table, rows: list[Row]) -> int | None:
    if any(row.text("tally") not in ("", "1") for row in rows):
        return table.columns["tally"]
    # "Number" is usually a fish's own, but not where each sex and age has just one row.
    classes = ("year", "date", "sex", "age", "freshwater_age", "ocean_age")
    if table.has("card") or len({tuple(map(row.text, classes)) for row in rows}) < len(rows):
        return None
    for index, heading in enumerate(table.headings):
        if index not in table.mapped and simplify(heading) in ("number", "fish", "total", "no"):
            numbers = [int(text) for row in rows if (text := as_text(row.at(index))).isdigit()]
            # Measured fish are single ones, even if their numbers skip some.
            skip = inf if table.has("length") else 1
            if not all(a < b <= a + skip or b == 1 for a, b in pairwise(numbers)):
                return index
    return None


def _refuse_tallies(table: Table, rows: list[Row]) -> None:
    if any(re.search(r"\d\.\d$", table.name_of(index)) for index in table.free()):
        raise Refusal(
            "looks_like_tallies",
            "Ages as headings suggest that a row is several fish. Give a row for each sex and "
            "age with the number of fish, and import that as sample-tallies.",
        )
    if (index := _tally_column(table, rows)) is not None:
        heading = table.headings[index]
        raise Refusal(
            "looks_like_tallies",
            f'"{heading}" suggests that a row is several fish. Import it as sample-tallies, '
            f"or add {map_flag(heading, 'ignore')} if each row is one fish.",
        )


class Asl(Kind):
    name = "asl"
    about = "Age-sex-length samples, a row a fish"
    model = Fish
    pools_sites = True
    needs = "two of date, sex, age and length"
    fields = (
        *(
            usual.STOCK,
            usual.SPECIES,
            sample_origins.FISHERY,
            *usual.DATES,
            sampled.SEX,
            *sampled.AGE_FIELDS,
        ),
        Field("site", f"{usual.SITE.aliases}, fishwheel, sample location"),
        Field("age_error", "age error code, age error id, error code, error, age err, aec"),
        Field(
            "length",
            "length mm, length cm, metf, mef, metf length, mef length, length mef, length metf, "
            "me fork length, mid eye fork, mid eye to fork, mid eye fork length, metf mm, mef mm, "
            "len, fish length, fork length, fl, fork length mm, fork length cm, fl mm, fl cm, "
            "poh, poh length, pohl, total length",
            like=r"(length|mefl|meft|met?f|meh|poh|pof)( (mm|cm|(milli|centi)met\w+|inches))?",
        ),
        *(sampled.LENGTH_TYPE, Field("length_unit", "length units, unit, units")),
        Field("card", "scale card, card no, card number, scale card number, gum card"),
        Field(
            "number",
            "fish number, fish num, fish no, fish id, specimen, specimen id, specimen number",
        ),
        *(Field("maturity", "life stage"), usual.NOTE, Field("tally", TALLY.aliases)),
    )
    template = (
        *("stock", "fishery", "year", "date", "sex", "freshwater_age", "ocean_age", "age_error"),
        *("length_mm", "length_type", "location", "card", "number", "note"),
    )

    def inspect(self, table: Table, job: Job) -> None:
        super().inspect(table, job)
        take_by_content(table, "fishery", sample_origins.names_fisheries)
        take_sites(table)

    def fits(self, table: Table) -> bool:
        groups = (("date",), ("sex",), ("age", "freshwater_age", "ocean_age"), ("length",))
        return sum(table.has(*group) for group in groups) >= 2

    def drafts(self, table: Table, job: Job) -> Iterator[Draft]:
        rows = without_juveniles(table, at_site(table, list(table.rows()), job.options.site))
        _refuse_tallies(table, rows)
        for missing, words in (
            (("sex",), "sex"),
            (("age", "freshwater_age", "ocean_age"), "age"),
            (("length",), "length"),
        ):
            if not table.has(*missing):
                table.say(
                    "warning", "no_column", f"No column gives the {words}. Name one with --map."
                )
        for stock, own in by_stock(table, job.directory, rows).items():
            if len(places := {row.text("site") for row in own}) > 1 and not table.has("stock"):
                message = (
                    f"All of these go to {stock}: {choices(places)}. To pick one, give --site."
                )
                table.say("warning", "several_sites", message, "site")
            warn_of_runs(table, own)
            yield from self._fish(table, job, stock, own)

    def _fish(self, table: Table, job: Job, stock: Stock, rows: list[Row]) -> Iterator[Draft]:
        sampled.check_sex_codes(table, rows)
        lengths = None
        with job.reading(table.sheet.file, table.sheet.name):
            # Both may have a question to ask, and the user should hear both at once.
            lengths = sampled.Lengths(table, rows, "length")
        ages = sampled.Ages(table, rows)
        if lengths is None:
            return
        species = stock.species
        shortest, longest = species.usual_minimum_length or 0, species.usual_maximum_length or 1e9
        seasons = list(Season.objects.filter(site__stock=stock))
        for row, year, date in dated_rows(table, rows):
            age, length = ages.read(row), lengths.read(row, "length")
            if length is not None and (length <= 0 or length == UNMEASURED):
                row.warn("no_length", "Taken to mean that the fish was not measured.", "length")
                length = None
            elif length and not shortest <= length <= longest:
                row.warn("odd_length", f"{length:g} mm is unusual for {species}.", "length")
            values = (
                sample_origins.origin(row, job, stock, year)
                | lengths.type(row)
                | texts(row, "note")
            )
            open_then = [
                (each.start_date or date) <= date <= (each.end_date or date)
                for each in seasons
                if date and each.year == year
            ]
            if open_then and not any(open_then) and not values["fishery"]:
                row.warn("outside_season", "This date lies outside the season.", "date")
            values |= {"date": date, "sex": sampled.read_sex(row), "length": length}
            values |= {"freshwater_age": age.freshwater, "ocean_age": age.ocean}
            values["age_error"] = _age_error(row) or age.error
            values |= {name: row.text(name) for name in ("card", "number") if table.has(name)}
            if job.options.site or table.has("site"):
                values["location"] = row.text("site") or job.options.site
            if row.ok:
                yield Draft(Fish, row, values)

    def export(self, stock: Stock | None) -> Export:
        names = [name.removesuffix("_mm") for name in self.template[2:]]
        rows = of_stock(Fish.objects.order_by("stock_id", "year", "date", "pk"), stock)
        return self.template, (
            row[1:] for row in rows.values_list("pk", "stock__slug", "fishery__name", *names)
        )
