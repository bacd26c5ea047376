"""The form that starts a fit, made from the model's own list of settings."""

from collections.abc import Iterator, Mapping
from typing import Any

from django import forms
from django.forms import BoundField

from assessment.fits.analysis import Analysis, Setting
from assessment.fits.store import DEFAULT_SEED, LARGEST_SEED
from fishdb.errors import FishdbError

SAMPLER = ("chains", "draws", "tune", "burn_in", "thin", "target_accept", "seed")


def _field(setting: Setting, initial: Any) -> forms.Field:
    label = setting.name.removeprefix("prior.").replace("_", " ").capitalize()
    label = label.replace("Cv", "CV").replace("Qc", "QC")
    about: dict[str, Any] = {"label": label, "help_text": setting.help, "initial": initial}
    if isinstance(setting.default, bool):
        return forms.BooleanField(required=False, **about)
    if setting.choices:
        return forms.ChoiceField(choices=[(each, each) for each in setting.choices], **about)
    return forms.CharField(required=False, max_length=500, **about)


class FitForm(forms.Form):
    label = forms.CharField(required=False, max_length=100, help_text="A name for this fit.")
    trial = forms.BooleanField(required=False, help_text="For comparison only, not for reports.")
    keep = forms.BooleanField(
        label="Keep these settings", required=False, help_text="For this stock's later fits too."
    )
    seed = forms.IntegerField(initial=DEFAULT_SEED, min_value=0, max_value=LARGEST_SEED)

    def __init__(self, data: Any, analysis: Analysis, current: Mapping[str, Any]) -> None:
        super().__init__(data)
        self.analysis, self.current = analysis, current
        self.overrides: dict[str, Any] = {}
        for setting in analysis.settings:
            self.fields[setting.name] = _field(setting, current[setting.name])

    def clean(self) -> None:
        for setting in self.analysis.settings:
            if setting.name in self.cleaned_data:
                try:
                    value = setting.parse(self.cleaned_data[setting.name])
                except FishdbError as error:
                    self.add_error(setting.name, str(error))
                    continue
                if value != self.current[setting.name]:
                    self.overrides[setting.name] = value

    def groups(self) -> Iterator[tuple[str, list[BoundField], bool]]:
        """Each group's title, its fields, and whether it starts unfolded."""
        grouped: dict[str, list[BoundField]] = {
            "This fit": [],
            "Data and model": [],
            "Priors": [],
            "Sampler": [],
        }
        for field in self:
            if field.name in SAMPLER:
                grouped["Sampler"].append(field)
            elif field.name.startswith("prior."):
                grouped["Priors"].append(field)
            else:
                grouped["This fit" if field.name in self.base_fields else "Data and model"].append(
                    field
                )
        for index, (title, fields) in enumerate(grouped.items()):
            if fields:
                yield title, fields, index == 0 or any(field.errors for field in fields)
