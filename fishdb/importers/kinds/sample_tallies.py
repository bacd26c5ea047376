"""Age-sex-length samples of which only the numbers by sex and age are left."""

from collections.abc import Iterator

from fishdb.importers import fields as usual
from fishdb.importers.calendar import DayReader
from fishdb.importers.drafts import Draft
from fishdb.importers.fields import Field
from fishdb.importers.job import Job
from fishdb.importers.kinds import sampled
from fishdb.importers.kinds.asl import TALLY
from fishdb.importers.kinds.base import Export, Kind, from_file, of_stock, texts
from fishdb.importers.kinds.sample_origins import FISHERY, origin
from fishdb.importers.scope import by_stock
from fishdb.importers.table import Table
from fishdb.models import SampleTally, Stock


class SampleTallies(Kind):
    name = "sample-tallies"
    about = "Samples as numbers of fish by sex and age"
    model = SampleTally
    needs = "the number of fish, and their sex or age"
    lengths = ("mean_length", "length_se", "minimum_length", "maximum_length")
    fields = (
        *(usual.STOCK, usual.SPECIES, FISHERY, usual.YEAR, sampled.SEX, *sampled.AGE_FIELDS),
        Field("fish", f"{TALLY.aliases}, number, no, total"),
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
                values = origin(row, job, stock, year or 0) | lengths.type(row)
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
