"""The choices of an import, with a field for each of `Options`."""

import dataclasses
from typing import Any

from django import forms
from django.conf import settings

from fishdb.admin.importing.access import readable_kinds
from fishdb.admin.importing.oversize import limit_in_words
from fishdb.errors import FishdbError
from fishdb.importers.options import Options, pairs
from fishdb.importers.reading import limits
from fishdb.models import Species, Stock
from fishdb.models.base import EARLIEST_YEAR, LATEST_YEAR

OPTIONS = {option.name: option for option in dataclasses.fields(Options)}
FLAGS = {name: f"--{name.replace('_', '-')}" for name in OPTIONS}
IN_VIEW = ("kind", "chosen_files", "stock", "new_stock", "species")


class PairsField(forms.CharField):
    def clean(self, value: Any) -> dict[str, str]:
        try:
            return pairs(filter(str.strip, super().clean(value).splitlines()))
        except FishdbError as error:
            raise forms.ValidationError(str(error)) from None


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    widget = FilesInput

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        clean_one = super().clean
        return [clean_one(file) for file in data or [None]]


def _field_for(option: "dataclasses.Field[Any]") -> forms.Field:
    about = option.metadata
    common: dict[str, Any] = {"required": False, "help_text": about["help"]}
    if option.type is bool:
        return forms.BooleanField(**common)
    if option.type == dict[str, str]:
        lines = forms.Textarea({"rows": 2, "placeholder": f"{about['metavar']}, one a line"})
        return PairsField(widget=lines, **common)
    if about["choices"]:
        choices = [("", "–"), *((choice, choice) for choice in about["choices"])]
        return forms.ChoiceField(choices=choices, **common)
    if option.name == "year":
        return forms.IntegerField(min_value=EARLIEST_YEAR, max_value=LATEST_YEAR, **common)
    return forms.CharField(**common)


class OptionsForm(forms.Form):
    kind = forms.ChoiceField(label="Kind of file")
    stock = forms.ModelChoiceField(Stock.objects.all(), required=False, empty_label="–")
    new_stock = forms.CharField(
        label="Or a new stock",
        required=False,
        help_text="Its name. It is made with any site or fishery that it needs.",
    )
    species = forms.ModelChoiceField(
        Species.objects.all(), required=False, empty_label="–", to_field_name="name"
    )

    def __init__(self, user: Any, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        kinds = [(kind.name, f"{kind.name}: {kind.about}") for kind in readable_kinds(user)]
        self.fields["kind"].choices = [("", "–"), *kinds]  # type: ignore[attr-defined]
        for name, option in OPTIONS.items():
            self.fields.setdefault(name, _field_for(option)).help_text = option.metadata["help"]
        self.fields["species"].help_text += " A new stock needs one."
        self.asked_for: set[str] = set()
        """The flags that the import's errors name."""

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if given.get("new_stock") and given.get("stock"):
            self.add_error("new_stock", "Choose a stock or name a new one, not both.")
        elif given.get("new_stock") and not given.get("species"):
            self.add_error("species", "Choose the new stock's species.")
        return given

    def options(self) -> Options:
        given = self.cleaned_data
        chosen = {name: given[name] for name in OPTIONS if given[name]}
        if given["stock"]:
            chosen["stock"] = given["stock"].slug
        if given["species"]:
            chosen["species"] = given["species"].name
        if given["new_stock"]:
            chosen |= {"stock": given["new_stock"], "create": True}
        return Options(**chosen)

    def _rows(self, names: list[str]) -> list[tuple[forms.BoundField, str, bool]]:
        return [(self[n], FLAGS.get(n, ""), FLAGS.get(n) in self.asked_for) for n in names]

    def in_view(self) -> list[tuple[forms.BoundField, str, bool]]:
        """Each field with its flag, and whether an error names it."""
        return self._rows([name for name in IN_VIEW if name in self.fields])

    def folded(self) -> list[tuple[forms.BoundField, str, bool]]:
        return self._rows([name for name in OPTIONS if name not in IN_VIEW])

    def fold_is_open(self) -> bool:
        """An option that is in force is never hidden."""
        return any(asked or field.errors or field.value() for field, _, asked in self.folded())


class UploadForm(OptionsForm):
    # The pipeline has the better message for an empty file.
    chosen_files = FilesField(label="Files", allow_empty_file=True)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        files = self.fields["chosen_files"]
        files.help_text = "CSV, TSV, XLSX, XLS, Fish Counts JSON, or a zip of them."
        files.widget.attrs |= {
            "data-most-bytes": limits.FILE_BYTES,
            "data-most-files": settings.DATA_UPLOAD_MAX_NUMBER_FILES,
            "data-too-much": limit_in_words(),
        }
