"""Forms that report every broken rule before the database has to."""

import itertools
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import models

from fishdb.admin.versioned import VersionedForm, VersionedFormSet
from fishdb.models.base import YearSpan


class DateInput(forms.DateInput):
    input_type = "date"

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__(attrs, format="%Y-%m-%d")


WIDGETS: dict[Any, Any] = {
    models.DateField: {"widget": DateInput},
    models.TextField: {"widget": forms.Textarea(attrs={"rows": 2, "class": "vLargeTextField"})},
}


class RecordForm(VersionedForm):
    def _post_clean(self) -> None:
        super()._post_clean()  # type: ignore[misc]
        if self.errors:
            return
        # Django passes over a constraint that names any field which is not on the form.
        self.instance.derive()
        awaited = {  # An inline row's parent may be unsaved, or have errors of its own.
            field.name
            for field in self.instance._meta.fields
            if not field.null and getattr(self.instance, field.attname) is None
        }
        try:
            self.instance.validate_constraints(exclude=awaited)
        except ValidationError as error:
            self.add_error(None, error.messages)


class RecordFormSet(VersionedFormSet):
    """Compares inline rows as they will be saved, so one can end as the next is added."""

    def add_fields(self, form: Any, index: int | None) -> None:
        super().add_fields(form, index)
        # Alone, each row would compare itself with the others as they were before this edit.
        form.instance.exclusive_within = ()

    def kept_rows(self) -> list[Any]:
        return [
            form.instance
            for form in self.forms
            if form.cleaned_data and not form.cleaned_data.get("DELETE")
        ]

    def clean(self) -> None:
        super().clean()
        model: Any = self.model
        if any(self.errors) or not issubclass(model, YearSpan) or not model.exclusive_within:
            return
        for one, other in itertools.combinations(self.kept_rows(), 2):
            alike = all(getattr(one, f) == getattr(other, f) for f in model.exclusive_within)
            if alike and one.overlaps(other):
                raise ValidationError(
                    f"Two rows overlap ({one.years}; {other.years}). End the earlier one."
                )
