"""The forms that say which season or sample a grid holds."""

from typing import Any

from django import forms

from fishdb.admin.forms import DateInput
from fishdb.models import Fish, Fishery, LengthType, Site, Stock
from fishdb.models.base import EARLIEST_YEAR, LATEST_YEAR, validate_date
from fishdb.models.stocks import check_own_parts


class SeasonChooser(forms.Form):
    site = forms.ModelChoiceField(Site.objects.select_related("stock"))
    year = forms.IntegerField(min_value=EARLIEST_YEAR, max_value=LATEST_YEAR)


class SampleChooser(forms.Form):
    stock = forms.ModelChoiceField(Stock.objects.select_related("species"))
    fishery = forms.ModelChoiceField(
        Fishery.objects.all(), required=False, label="Sampled from", empty_label="The weir"
    )
    date = forms.DateField(widget=DateInput, validators=[validate_date])
    length_type = forms.ChoiceField(choices=LengthType.choices)

    def clean(self) -> dict[str, Any] | None:
        if not self.errors:
            check_own_parts(Fish(**self.cleaned_data))
        return self.cleaned_data
