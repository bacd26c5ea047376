"""Age-sex-length samples: a row a fish, or a row a tally."""

from collections.abc import Iterator
from typing import Any

from fishdb.importers import fields as usual
from fishdb.importers.calendar import DayReader, dated_rows
from fishdb.importers.directory import choices
from fishdb.importers.drafts import Draft
from fishdb.importers.fields import Field
from fishdb.importers.findings import Refusal
from fishdb.importers.job import Job
from fishdb.importers.kinds import sampled
from fishdb.importers.kinds.base import Export, Kind, from_file, of_stock, texts
from fishdb.importers.scope import at_site, by_stock
from fishdb.importers.table import Row, Table
from fishdb.models import Fish, Fishery, SampleTally, Season, Stock

FISHERY = Field("fishery", exact=True)
TALLY = Field(
    "fish", "n, count, number of fish, frequency, fish count, sample size, number sampled"
)


def _origin(row: Row, job: Job, stock: Stock, year: int) -> dict[str, Any]:
    name = job.options.fishery or row.text("fishery")
    fishery = job.directory.fishery(stock, name, (Fishery.Kind.OTHER,)) if name else None
    return {"stock": stock, "fishery": fishery, "year": year}


class Asl(Kind):
    name = "asl"
    about = "Age-sex-length samples, a row a fish"
    model = Fish
    needs = "two of date, sex, age and length"
    fields = (
        *(usual.STOCK, usual.SPECIES, FISHERY, *usual.DATES, sampled.SEX, *sampled.AGE_FIELDS),
        Field("site", f"{usual.SITE.aliases}, fishwheel, sample location"),
        Field("age_error", "age error code, age error id, error code, error, age err, aec"),
        Field(
            "length",
            "length mm, length cm, metf, mef, metf length, mef length, length mef, length metf, "
            "me fork length, mid eye fork, mid eye to fork, mid eye fork length, metf mm, mef mm, "
            "len, fish length, fork length, fl, fork length mm, fork length cm, fl mm, fl cm, "
            "poh, poh length, pohl, total length",
        ),
        sampled.LENGTH_TYPE,
        Field("card", "scale card, card no, card number, scale card number, gum card"),
        Field("number", "fish number, fish num, fish no, fish id, specimen, specimen id"),
        *(usual.NOTE, Field("tally", TALLY.aliases)),
    )
    template = (
        *("stock", "fishery", "year", "date", "sex", "freshwater_age", "ocean_age", "age_error"),
        *("length_mm", "length_type", "location", "card", "number", "note"),
    )

    def fits(self, table: Table) -> bool:
        groups = (("date",), ("sex",), ("age", "freshwater_age", "ocean_age"), ("length",))
        return sum(table.has(*group) for group in groups) >= 2

    def drafts(self, table: Table, job: Job) -> Iterator[Draft]:
        rows = at_site(table, list(table.rows()), job.options.site)
        if any(row.text("tally") not in ("", "1") for row in rows):
            heading = table.headings[table.columns["tally"]]
            raise Refusal(
                "looks_like_tallies",
                f'"{heading}" suggests that a row is several fish. Import it as sample-tallies, '
                f'or add --map "{heading}=ignore" if each row is one fish.',
            )
        for missing, words in (
            (("sex",), "sex"),
            (("age", "freshwater_age"), "age"),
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
            yield from self._fish(table, job, stock, own)

    def _fish(self, table: Table, job: Job, stock: Stock, rows: list[Row]) -> Iterator[Draft]:
        sampled.check_sex_codes(table, rows)
        with job.reading(table.sheet.file, table.sheet.name):
            # Both may have a question to ask, and the user should hear both at once.
            lengths = None
            lengths = sampled.Lengths(table, rows, "length")
        ages = sampled.Ages(table, rows)
        if lengths is None:
            return
        species = stock.species
        shortest, longest = species.usual_minimum_length or 0, species.usual_maximum_length or 1e9
        seasons = list(Season.objects.filter(site__stock=stock))
        for row, year, date in dated_rows(table, rows):
            age, length = ages.read(row), lengths.read(row, "length")
            if length is not None and length <= 0:
                row.warn("no_length", "Taken to mean that the fish was not measured.", "length")
                length = None
            elif length and not shortest <= length <= longest:
                row.warn("odd_length", f"{length:g} mm is unusual for {species}.", "length")
            values = _origin(row, job, stock, year) | lengths.type(row) | texts(row, "note")
            open_then = [
                (each.start_date or date) <= date <= (each.end_date or date)
                for each in seasons
                if date and each.year == year
            ]
            if open_then and not any(open_then) and not values["fishery"]:
                row.warn("outside_season", "This date lies outside the season.", "date")
            values |= {"date": date, "sex": sampled.read_sex(row), "length": length}
            values |= {"freshwater_age": age.freshwater, "ocean_age": age.ocean}
            values["age_error"] = row.text("age_error") or age.error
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


class SampleTallies(Kind):
    name = "sample-tallies"
    about = "Samples as numbers of fish by sex and age"
    model = SampleTally
    needs = "the number of fish, and their sex or age"
    lengths = ("mean_length", "length_se", "minimum_length", "maximum_length")
    fields = (
        *(usual.STOCK, usual.SPECIES, FISHERY, usual.YEAR, sampled.SEX, *sampled.AGE_FIELDS, TALLY),
        *(
            Field("start_date", "from, start, date"),
            Field("end_date", "to, end"),
            Field("measured"),
        ),
        Field("mean_length", "mean length mm, length"),
        Field("length_se", "se length, se length mm"),
        Field("minimum_length", "min length, min length mm"),
        Field("maximum_length", "max length, max length mm"),
        *(sampled.LENGTH_TYPE, usual.SOURCE, usual.NOTE),
    )
    template = (
        *(
            "stock",
            "fishery",
            "year",
            "start_date",
            "end_date",
            "sex",
            "freshwater_age",
            "ocean_age",
        ),
        *("fish", "measured", "mean_length_mm", *lengths[1:], "length_type", "source", "note"),
    )

    def fits(self, table: Table) -> bool:
        return table.has("fish") and table.has("sex", "age", "ocean_age")

    def drafts(self, table: Table, job: Job) -> Iterator[Draft]:
        for stock, rows in by_stock(table, job.directory).items():
            margins = [
                r for r in rows if {r.text("sex").lower(), r.text("age").lower()} & {"all", "total"}
            ]
            for row in margins:
                row.warn(
                    "margin", "A total over sexes or ages would count fish twice, and is left out."
                )
            rows = [row for row in rows if row not in margins]
            ages, lengths = sampled.Ages(table, rows), sampled.Lengths(table, rows, "mean_length")
            periods = [DayReader(table, rows, field) for field in ("start_date", "end_date")]
            for row in rows:
                year, age = row.year() or job.options.year, ages.read(row)
                start, end = (reader.date(row, year) for reader in periods)
                year = year or (start.year if start else None)
                values = _origin(row, job, stock, year or 0) | lengths.type(row)
                values |= {"start_date": start, "end_date": end, "sex": sampled.read_sex(row)}
                values |= {"freshwater_age": age.freshwater, "ocean_age": age.ocean}
                values |= {name: row.whole(name) for name in ("fish", "measured")}
                values |= {name: lengths.read(row, name) for name in self.lengths}
                if row.require("year", year) and row.require("fish", values["fish"]) and row.ok:
                    yield Draft(
                        SampleTally, row, values | texts(row, "source", "note"), from_file(row)
                    )

    def export(self, stock: Stock | None) -> Export:
        names = [name.removesuffix("_mm") for name in self.template[2:]]
        rows = of_stock(SampleTally.objects.order_by("stock_id", "year", "pk"), stock)
        return self.template, rows.values_list("stock__slug", "fishery__name", *names)
