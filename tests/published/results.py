"""fishdb's value for each kind of expected result, from the tidy tables that users get.

`Results` has a method for each file of `expected/`.
"""

from functools import cache

from assessment.assess import Assessment
from assessment.stats.ages import Age
from assessment.stats.samples import count_ages
from assessment.stats.significance import chi_square_test
from fishdb.models import Stock
from reports.tables import Selection, build_table

COMPONENTS = {"buskin_weir": "escapement", "louise_weir": "escapement"}
TESTS = {
    "male_share_vs_half": "sex_ratio",
    "sex_between_components": "sex_between",
    "length_between_components": "length_between",
}
HISTORY = {
    "weir_count": "count",
    "buskin_weir": "count",
    "louise_weir": "count",
    "commercial_harvest": "harvest_commercial",
    "subsistence_reported": "harvest_subsistence",
    "subsistence_other_salmon": "other_species_subsistence",
    "sport_harvest": "harvest_sport",
    "sport_catch": "catch_sport",
    "angler_days": "angler_days_sport",
}


def where(rows, **values):
    return [row for row in rows if all(row[key] == value for key, value in values.items())]


def one(rows, **values):
    found = where(rows, **values)
    assert len(found) == 1, f"{len(found)} rows have {values}."
    return found[0]


def share(rows, expected):
    """A statistic of one age and sex, from the rows of one composition."""
    assert rows, f"There is no composition for {expected.label}."
    cell = {key: expected.about[key] for key in ("sex", "age") if key in expected.about}
    if not where(rows, age=cell["age"]):
        return 0.0  # The reports print zeros for ages that nobody sampled; fishdb omits those ages.
    kind = expected.statistic.removeprefix("se_")
    column = "number" if kind == "number" else "proportion"
    value = one(rows, **cell)[column if kind == expected.statistic else f"{column}_se"]
    return 100 * value if kind == "percent" else value


class Results:
    def __init__(self):
        self.assess = cache(lambda slug: Assessment(Stock.objects.get(slug=slug)))
        self.build = cache(self._build)

    def _build(self, name, assessment, years):
        tidy = build_table(name, Selection.of([assessment], years)).tidy
        keys = [column.key for column in tidy.columns]
        return [dict(zip(keys, row.cells, strict=True)) for row in tidy.rows]

    def stock(self, row, part=""):
        species = row.file.split("_")[0]
        return self.assess("louise-sockeye" if part == "louise_weir" else f"buskin-{species}")

    def table(self, name, row, part=""):
        """The table for the row's stock, and for its year or years if it has any."""
        span = [
            int(year)
            for year in row.about.get("year", row.about.get("years", "")).split("-")
            if year
        ]
        return self.build(
            name, self.stock(row, part), range(span[0], span[-1] + 1) if span else None
        )

    def value(self, row):
        return getattr(self, row.file.split("_", 1)[1])(row)

    def age_sex_composition(self, row):
        part = row.about.get("component", "total_run")
        rows = self.table("composition", row, part)
        return share(where(rows, component=COMPONENTS.get(part, part)), row)

    def sport_commercial_by_age(self, row):
        return share(where(self.table("composition", row), component="unsampled_harvest"), row)

    def total_run_by_age(self, row):
        return share(self.table("run-by-age", row), row)

    def stratum_age_composition(self, row):
        rows = self.table("strata", row, row.about["component"])
        return share(where(rows, stratum=int(row.about["stratum"])), row)

    def escapement_total_run(self, row):
        found = one(self.table("runs", row), quantity=row.statistic.removeprefix("se_"))
        return found["se" if row.statistic.startswith("se_") else "estimate"]

    def exploitation_rates(self, row):
        fisheries = set(row.about["fishery"].split("_"))
        rates = self.table("exploitation", row)
        found = one([rate for rate in rates if set(rate["fishery"].split("+")) == fisheries])
        return 100 * found["rate" if row.statistic == "percent" else "se"]

    def weir_percent_estimated(self, row):
        return (
            100 * one(self.table("counts", row))[f"{row.statistic.removeprefix('percent_')}_share"]
        )

    def run_timing_midpoints(self, row):
        return one(self.table("timing", row, row.about["site"]))["midpoint"]

    def annual_averages(self, row):
        quantity = row.about["quantity"]
        means = self.table("history-means", row, quantity)
        found = one(means, quantity=HISTORY[quantity.removesuffix("_se")])
        return found["mean_se" if quantity.endswith("_se") else "mean"]

    def brood_table(self, row):
        year = int(row.about["brood_year"])
        rows = where(self.table("brood", row), brood_year=year)
        if row.statistic == "total_return":
            return rows[0]["total_return"]
        age = int(row.about["total_age"])
        if row.statistic == "proportion":
            return one(rows, total_age=age)["proportion"]
        # From the samples: the table's own cell is the adopted figure, and would match itself.
        sampled = self.stock(row).broods.sampled(year + age)
        return sampled.get(age, 0.0) if sampled else None

    def subsistence_expansion(self, row):
        """The computed harvest, which no table shows once a figure is adopted over it."""
        harvests = self.stock(row).harvests.of_year(row.year)
        (final,) = (each.final for each in harvests if each.fishery.key == "subsistence")
        return final.computed.value

    def tests(self, row):
        found = self._age_test(row) if row.about["ages_used"] else self._other_test(row)
        assert str(found["df"] or "") == row.about["df"], row.label
        return found["p_value"] if row.statistic == "p_value" else abs(found["value"])

    def _other_test(self, row):
        first, _, second = row.about["subject"].partition(" vs ")
        return one(
            self.table("tests", row),
            test=TESTS[row.about["test"]],
            first=COMPONENTS.get(first, first),
            second="louise-sockeye" if second == "louise_weir" else second or None,
        )

    def _age_test(self, row):
        """The authors dropped rare ages by no fixed rule, so the test is given their choice."""
        parts = [
            self.stock(row, part).compositions[row.year][COMPONENTS.get(part, part)]
            for part in row.about["subject"].split(" vs ")
        ]
        if len(parts) == 1:
            groups = [stratum.tallies for stratum in parts[0].strata]
        else:
            groups = [part.sample.tallies() for part in parts]
        ages = [Age.parse(age) for age in row.about["ages_used"].split()]
        test = chi_square_test(dict(enumerate(map(count_ages, groups))), ages, least_expected=0)
        return {"value": test.statistic, "df": test.df, "p_value": test.p_value}
