"""Files of genotypes: baselines, mixtures and quality-control reruns."""

from collections.abc import Callable, Iterable, Sequence

from fishdb.importers.drafts import Draft
from fishdb.importers.findings import Refusal
from fishdb.importers.genetics.export import HEADINGS, GenotypeExport
from fishdb.importers.genetics.files import PanelReader
from fishdb.importers.genetics.records import PanelRecords
from fishdb.importers.genetics.rubias import FIELDS
from fishdb.importers.job import Job
from fishdb.importers.kinds.base import Export, Kind
from fishdb.importers.reading import Source
from fishdb.importers.table import Table
from fishdb.models import Rerun, Specimen, Stock


class Genotypes(Kind):
    """These are too wide to hold as tables, and two of their layouts are not tables at all."""

    fields = FIELDS
    writes_genepop = True
    needs = "a fish's id and two columns for each locus"
    template = (*HEADINGS, "locus_a", "locus_a.1", "locus_b", "locus_b.1")

    def __init__(self, name: str, about: str) -> None:
        self.name, self.about = name, about
        self.model = Rerun if name == "reruns" else Specimen

    def fits(self, table: Table) -> bool:
        return table.has("indiv")

    def drafts(self, table: Table, job: Job) -> Iterable[Draft]:
        raise TypeError("Genotypes are read whole, by `read`.")

    def read(
        self, files: Sequence[Source], job: Job, progress: Callable[[int], None]
    ) -> list[Draft]:
        with job.reading(""):
            stock, reference = self._stock(job), self.name == "baseline"
            panels = PanelReader(stock, job, reference).read(files, progress)
            for heading in job.options.map:
                if heading not in job.mapped and job.outcome.ok:
                    raise Refusal("bad_option", f'There is no column "{heading}" to map.')
            if not panels:
                return []
            if self.model is Rerun:
                return PanelRecords(stock, panels, job).reruns()
            if all(each.reference != reference for panel in panels for each in panel.entries):
                other = "mixture" if reference else "baseline"
                raise Refusal("wrong_kind", f"This is a {other}. Import it as the kind {other}.")
            return PanelRecords(stock, panels, job).drafts()
        return []

    def _stock(self, job: Job) -> Stock:
        if not job.options.stock:
            raise Refusal("which_stock", "Genotype files do not name their stock. Give --stock.")
        stock, wanted = job.directory.stock(job.options.stock), job.directory.wanted
        if wanted and wanted.species != stock.species:
            raise Refusal("wrong_species", f"{stock} is {stock.species}, not {wanted.species}.")
        return stock

    def export(self, stock: Stock | None) -> Export:
        return GenotypeExport(self.name, stock).rubias()
