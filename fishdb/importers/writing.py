"""Validates a plan's drafts as the admin would, and writes them."""

from collections.abc import Callable, Sequence
from functools import cache

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import IntegrityError, transaction
from django.db.models import Count

from fishdb.importers.drafts import Draft
from fishdb.importers.findings import Findings
from fishdb.importers.plan import Plan
from fishdb.importers.reading.sheet import as_text
from fishdb.importers.versions import BATCH, Author, batches
from fishdb.models import AnnualAge, Specimen
from fishdb.models.base import Record, YearSpan

Write = Callable[[type[Record], Sequence[Record]], None]


@cache
def _unchecked(model: type[Record], given: tuple[str, ...]) -> list[str]:
    """Relations were looked up already, and defaults need no check. Required fields always do."""
    return [
        field.name
        for field in model._meta.fields
        if field.is_relation or (field.name not in given and (field.blank or field.has_default()))
    ]


class Writer:
    def __init__(self, author: Author, findings: Findings, advance: Callable[[int], None]) -> None:
        self.author, self.findings, self.advance = author, findings, advance
        self._owner = cache(lambda model, pk: model.objects.get(pk=pk))

    def write(self, model: type[Record], plan: Plan) -> None:
        self.author.delete(model, plan.removed)
        # A span of years is checked against those stored, so each must go in before the next.
        size = 1 if issubclass(model, YearSpan) else BATCH
        for batch in batches(plan.changed, size):
            stored = model._default_manager.in_bulk([draft.pk for draft in batch])
            self._save(self.author.update, [(draft, stored[draft.pk]) for draft in batch])
        for batch in batches(plan.new, size):
            self._save(self.author.create, [(draft, model()) for draft in batch])
        self.advance(len(plan.unchanged))
        if model is AnnualAge and (written := plan.new or plan.changed):
            self._check_age_units(written[0])

    def _save(self, write: Write, pairs: list[tuple[Draft, Record]]) -> None:
        valid = [(draft, record) for draft, record in pairs if self._fill(draft, record)]
        if valid and not self._try(write, valid):
            # Asking the database about every row first is slow, so it is left until one fails.
            for draft, record in valid:
                record.pk = draft.pk
                record._state.adding = draft.pk is None
                if not self._try(write, [(draft, record)]):
                    self._explain(draft, record)
        self.advance(len(pairs))

    def _fill(self, draft: Draft, record: Record) -> bool:
        values = (draft.extras or {}) | draft.values
        for name, value in values.items():
            if not isinstance(value, Draft):
                setattr(record, name, value)
            elif value.pk is None:
                return False  # The record it depends on has an error of its own.
            elif draft.model is Specimen:
                # Each would otherwise fetch its collection and baseline anew, to check its stock.
                setattr(record, name, self._owner(value.model, value.pk))
            else:
                setattr(record, f"{name}_id", value.pk)
        try:
            record.derive()
            record.clean_fields(_unchecked(draft.model, tuple(values)))
            record.clean()
        except ValidationError as error:
            self._report(draft, error)
            return False
        return True

    def _try(self, write: Write, pairs: list[tuple[Draft, Record]]) -> bool:
        try:
            with transaction.atomic():
                write(pairs[0][0].model, [record for _, record in pairs])
        except IntegrityError:
            return False
        for draft, record in pairs:
            draft.pk = record.pk
        return True

    def _explain(self, draft: Draft, record: Record) -> None:
        try:
            record.validate_unique()
            record.validate_constraints()
        except ValidationError as error:
            self._report(draft, error)
        else:
            message = "The database refuses this row. Check that nothing required is blank."
            self.findings.add("error", "invalid", message, draft.place())

    def _report(self, draft: Draft, error: ValidationError) -> None:
        by_field = getattr(error, "message_dict", {NON_FIELD_ERRORS: error.messages})
        for name, messages in by_field.items():
            column = "" if name == NON_FIELD_ERRORS else name
            value = as_text(draft.values.get(name))
            self.findings.add("error", "invalid", " ".join(messages), draft.place(column), value)

    def _check_age_units(self, draft: Draft) -> None:
        """A year's ages are shared out together, so they must be in one unit."""
        ages = AnnualAge.objects.filter(stock=draft.values["stock"]).order_by()
        mixed = ages.values("year", "component").annotate(units=Count("unit", distinct=True))
        if years := sorted({row["year"] for row in mixed if row["units"] > 1}):
            message = (
                f"The ages of {', '.join(map(str, years))} would be partly numbers of fish and "
                "partly samples or proportions. Delete the stored ones in the admin first."
            )
            self.findings.add("error", "mixed_units", message, draft.place())
