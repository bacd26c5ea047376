"""What the tables of every model share: a fit's numbers never appear without its warnings."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from assessment.assess import Assessment
from assessment.fits import store
from assessment.models import Fit
from reports.table import Column, Format, Result, Row, Table, Value

FIT = Column("fit", "Fit", Format("text"))
MARKS = (FIT, Column("converged", "Converged"), Column("out_of_date", "Out of date"))
ESS = Column("ess", "Effective sample size", Format("number"))
R_HAT = Column("r_hat", "R-hat", Format("number", 3))


class Fitted:
    """A finished fit, checked against the records once."""

    def __init__(self, fit: Fit, assessment: Assessment) -> None:
        self.fit, self.assessment = fit, assessment
        self.warnings = store.warnings(fit, assessment)
        # One warning is of convergence, and any other of age. Asking again would reread the inputs.
        self.out_of_date = len(self.warnings) > bool(fit.problems)

    @property
    def marks(self) -> list[Value]:
        """The values of the MARKS columns."""
        return [self.fit.pk, self.fit.converged, self.out_of_date]

    @property
    def faults(self) -> str:
        """The warnings in a few words to follow "The fit", or nothing."""
        found = ["has not converged"] * (not self.fit.converged)
        return " and ".join(found + ["is out of date"] * self.out_of_date)

    @property
    def source(self) -> str:
        """The note that says which fit this is."""
        return f"From {self.name}."

    @property
    def name(self) -> str:
        return f"fit {self.fit.pk}" + (f" ({self.fit.label})" if self.fit.label else "")

    def caption(self, words: str) -> str:
        """Notes come only on a long table's last page, so the caption is marked too."""
        return f"{words} The fit {self.faults}." if self.faults else words

    def notes(self, *others: str) -> list[str]:
        return [*self.warnings, *filter(None, others), self.source]

    def result(
        self,
        name: str,
        caption: str,
        columns: Sequence[Column],
        rows: Iterable[Sequence[Value]],
        notes: Sequence[str] = (),
        layouts: Sequence[Table] = (),
    ) -> Result:
        """Tidy rows gain the MARKS. Without `layouts`, they are printed as they are given."""
        plain = Table(name, caption, columns, [Row(row) for row in rows], notes)
        marked = [Row([*row.cells, *self.marks]) for row in plain.rows]
        tidy = replace(plain, columns=[*columns, *MARKS], rows=marked)
        return Result(self._warned(tidy), [self._warned(each) for each in layouts or [plain]])

    def _warned(self, table: Table) -> Table:
        return replace(table, caption=self.caption(table.caption), notes=self.notes(*table.notes))
