"""Everything that is computed on request from a stock's records."""

from collections.abc import Sequence
from functools import cached_property

from assessment.amount import Amount, derive
from assessment.broods import Broods
from assessment.compositions import Compositions
from assessment.counts import Counts
from assessment.harvests import Harvests
from assessment.ledger import Ledger
from assessment.runs import Runs
from assessment.samples import Samples
from assessment.stock_records import StockRecords
from fishdb.models import Stock


class Assessment:
    """A stock's results, as in `Assessment(stock).runs[year].escapement`.

    Records are read once, when first needed. Make a new assessment after changing any.
    """

    def __init__(self, stock: Stock, ledger: Ledger | None = None) -> None:
        self.stock = stock
        self.records = StockRecords(stock, ledger or Ledger([stock]))
        self.counts = Counts(self.records)
        self.harvests = Harvests(self.records)
        self.samples = Samples(self.records)
        self.runs = Runs(self.records, self.counts, self.harvests)
        self.compositions = Compositions(self.records, self.counts, self.runs, self.samples)

    @classmethod
    def of_many(cls, stocks: Sequence[Stock], since: int = 0) -> list["Assessment"]:
        """Assessments that share their queries."""
        ledger = Ledger(stocks, since)
        return [cls(stock, ledger) for stock in stocks]

    @cached_property
    def run_years(self) -> list[int]:
        """The years with a count, a harvest or an annual figure."""
        counted = {year for site in self.records.sites for year in self.counts.daily_years(site)}
        return sorted(counted | self.harvests.years | self.records.figure_years())

    @cached_property
    def years(self) -> list[int]:
        """Those, and the years with nothing but samples."""
        return sorted({*self.run_years, *self.samples.years})

    @cached_property
    def broods(self) -> Broods:
        return Broods(self.records, self.runs, self.compositions, self.years)

    @cached_property
    def companions(self) -> list["Assessment"]:
        """The other stocks of this species in the same drainage."""
        stock = self.stock
        if not stock.drainage:
            return []
        others = Stock.objects.filter(
            drainage__iexact=stock.drainage, species=stock.species, simulated=stock.simulated
        )
        return self.of_many(list(others.exclude(pk=stock.pk).select_related("species")))

    def drainage_escapement(self, year: int) -> Amount:
        stocks = [self, *self.companions]
        return derive([each.runs[year].escapement for each in stocks], "Sum over the drainage")
