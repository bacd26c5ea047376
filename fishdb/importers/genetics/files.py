"""Tells the layouts apart by their content, and reads each file into panels."""

from collections.abc import Callable, Iterator, Sequence

from fishdb.importers.findings import Findings, Place, Refusal
from fishdb.importers.genetics import bayes
from fishdb.importers.genetics.genepop import is_genepop, read_genepop
from fishdb.importers.genetics.panel import Panel
from fishdb.importers.genetics.rubias import read_rubias
from fishdb.importers.genetics.units import stored_baseline
from fishdb.importers.job import Job
from fishdb.importers.reading import Sheet, Source, read_sheets, unpack, workbooks
from fishdb.importers.reading.streams import stream_rows
from fishdb.importers.reading.text import decode
from fishdb.models import Collection, ImportedFile, Stock

_WORKBOOK = (b"PK\x03\x04", workbooks.OLD_EXCEL)
_UNKNOWN = (
    "This is not a rubias, GENEPOP or BAYES file. A rubias file has the columns sample_type, "
    "repunit, collection and indiv, and then two for each locus. If the fish's ids are under "
    "another heading, say so with --map COLUMN=indiv."
)


class PanelReader:
    def __init__(self, stock: Stock, job: Job, reference: bool) -> None:
        self.stock, self.job, self.reference = stock, job, reference
        self._controls: list[bayes.Control] = []
        self._control_given = False
        self._waiting: list[tuple[str, str, str]] = []

    def read(self, files: Sequence[Source], progress: Callable[[int], None]) -> list[Panel]:
        panels: list[Panel] = []
        for done, file in enumerate(files, 1):
            with self.job.reading(file.name):
                panels += self._read(file)
            progress(done)
        if self._controls and not self._waiting and self.job.outcome.ok:
            message = "A BAYES control file needs its baseline or mixture file beside it."
            self.job.findings.add("error", "missing_file", message)
        for name, part, text in self._waiting if self._controls or not self._control_given else ():
            with self.job.reading(name):
                control = self._control(name, part)
                if part == "baseline":
                    panels.append(bayes.read_baseline(name, text, control, self.job))
                else:
                    unit = self._mixture_name(name)
                    panels.append(bayes.read_mixture(name, text, control, self.job, unit))
        return [panel for panel in panels if panel.entries]

    def _mixture_name(self, file: str) -> str:
        return self.job.options.mixture or file.rpartition("/")[2].rsplit(".", 1)[0]

    def _read(self, file: Source) -> Iterator[Panel]:
        job = self.job
        unit = "" if self.reference else self._mixture_name(file.name)
        if file.content.startswith(_WORKBOOK) or job.options.cells:
            found = [
                (sheet.place(), read_rubias(sheet, iter(sheet.rows), job, self.reference, unit))
                for sheet in read_sheets(file, job.options, job.findings)
                if sheet.rows
            ]
            if not any(panel for _, panel in found):
                raise Refusal("missing_column", _UNKNOWN)
            for place, panel in found:
                if panel:
                    yield panel
                else:
                    message = "This sheet is left out, having no column indiv."
                    job.findings.add("warning", "sheet_left_out", message, place)
            return
        text = decode(file, job.options.encoding, job.findings)
        if not text or text.isspace():
            raise Refusal("empty_file", "This file is empty.")
        if is_genepop(text):
            yield read_genepop(file.name, text, job, self.reference)
        elif (part := bayes.part_of(text)) == "control":
            self._control_given = True
            self._controls.append(bayes.read_control(text))
        elif part:
            self._waiting.append((file.name, part, text))
        elif panel := read_rubias(
            Sheet(file.name, "", []), stream_rows(text), job, self.reference, unit
        ):
            yield panel
        else:
            raise Refusal("missing_column", _UNKNOWN)

    def _control(self, file: str, part: str) -> bayes.Control:
        """There is often a control file for each chain, and these agree."""
        controls = self._controls
        if not controls and part == "mixture":
            controls = list(self._stored_controls())
            if controls:
                message = "Its loci are taken to be in the order of the baseline's control file."
                self.job.findings.add("note", "stored_control", message, Place(file))
        name = file.rpartition("/")[2].casefold()
        fitting = {each for each in controls if name in each.head} or set(controls)
        if len(fitting) > 1:
            raise Refusal("which_control", "The control files differ. Give only this file's own.")
        if not fitting:
            message = f"This looks like a BAYES {part}, whose loci only its control file names."
            raise Refusal("missing_file", f"{message} Import the two together.")
        return fitting.pop()

    def _stored_controls(self) -> Iterator[bayes.Control]:
        """From the last import of the baseline's counts, which kept its files."""
        baseline = stored_baseline(self.stock, self.job.options.baseline)
        versions = Collection.history.filter(
            baseline=baseline, history_import__isnull=False, history_import__undone_at=None
        ).exclude(allele_counts={})
        files = ImportedFile.objects.filter(
            made_by__in=versions.values("history_import"), made_by__kind__in=("baseline", "mixture")
        )
        found = None
        for kept in files.order_by("-made_by_id").iterator(1):
            if found not in (None, kept.made_by_id):
                return
            for file in unpack(Source(kept.name, bytes(kept.content))):
                if not file.content.startswith(_WORKBOOK):
                    text = decode(file, "", Findings())
                    if bayes.part_of(text) == "control":
                        found = kept.made_by_id
                        yield bayes.read_control(text)
