"""Change forms and inline rows that will not overwrite an edit their user has not seen."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from fishdb.conflicts import Conflict, find_conflict, locked, version_of

VERSION = "loaded_version"
GONE = "_gone"
"""Marks the data of a change form whose record was deleted, now shown as an add form."""
SAVE_AGAIN = "Nothing was saved, and your typing is kept. Check it and save again if it is right."


class VersionField(forms.CharField):
    widget = forms.HiddenInput

    def has_changed(self, initial: Any, data: Any) -> bool:
        return False


class VersionedForm(forms.ModelForm):
    loaded_version = VersionField(required=False)
    conflict: Conflict | None = None

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # The form that reverts a record holds an old version, but replaces the present one.
        self.reverting = hasattr(self.instance, "_history")
        self.initial[VERSION] = (
            version_of(self._stored() if self.reverting else self.instance) or None
        )

    def _stored(self) -> Any:
        return locked(type(self.instance)._default_manager.filter(pk=self.instance.pk)).first()

    def full_clean(self) -> None:
        version = self.data.get(self.add_prefix(VERSION))
        if version and (self.instance.pk or self.prefix or GONE in self.data):
            self._catch_up(version)
        super().full_clean()
        if self.conflict:
            self.add_error(None, ValidationError(f"{self.conflict} {SAVE_AGAIN}", code="conflict"))

    def _catch_up(self, version: str) -> None:
        """Bring the form up to the stored version, so that a second save is a deliberate one."""
        current = self._stored() if self.instance.pk else None
        self.conflict = find_conflict(type(self.instance), version, current)
        if self.conflict is None:
            return
        data: Any = self.data
        self.data = data = data.copy()
        data[self.add_prefix(VERSION)] = version_of(current)
        if not (current and self.conflict.seen) or self.reverting:
            return
        seen, now = (type(self)(instance=each).initial for each in (self.conflict.seen, current))
        edited = bool(data.get(self.add_prefix("DELETE")))
        for name in (self.fields.keys() & seen.keys()) - {VERSION}:
            if self.fields[name].has_changed(seen[name], self[name].data):
                edited = True
            elif seen[name] != now[name]:
                # Left alone, this field would put back the value that the other person replaced.
                data[self.add_prefix(name)] = _as_typed(self.fields[name].prepare_value(now[name]))
        self.__dict__.pop("changed_data", None)
        if not edited:
            self.conflict = None


def _as_typed(value: Any) -> str:
    return "" if value is None or value is False else str(value)


class VersionedFormSet(forms.BaseInlineFormSet):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.is_bound:
            self._reopen_deleted_rows()

    def _reopen_deleted_rows(self) -> None:
        """Make new rows of those deleted meanwhile, which Django refuses without a word."""
        stored = {str(row.pk) for row in self.get_queryset()}
        old = range(min(self.initial_form_count(), self.total_form_count()))
        kept = [row for row in old if self.data.get(f"{self.prefix}-{row}-id") in stored]
        gone = [row for row in old if row not in kept]
        if not gone:
            return
        sent: Any = self.data
        data = sent.copy()
        moved = {}
        for place, row in enumerate(kept + gone):
            start = f"{self.prefix}-{row}-"
            for key in [key for key in sent if key.startswith(start)]:
                name, value = key.removeprefix(start), data.pop(key)[-1]
                if row in kept or name not in ("id", self.fk.name):
                    moved[f"{self.prefix}-{place}-{name}"] = value
        data.update(moved)
        data[f"{self.prefix}-INITIAL_FORMS"] = str(len(kept))
        self.data = data
        del self.management_form

    def clean(self) -> None:
        super().clean()
        form: Any
        for form in self.initial_forms:
            # Django drops the errors of a row that is marked for deletion.
            if form.conflict and form.cleaned_data.get("DELETE"):
                raise ValidationError(f"{form.instance}: {form.conflict} {SAVE_AGAIN}")


def with_version(fieldsets: Any, editable: bool) -> list[Any]:
    """The fieldsets with the hidden version in the first, for those who may save."""
    result = [
        (title, {**options, "fields": [name for name in options["fields"] if name != VERSION]})
        for title, options in fieldsets
    ]
    if editable:
        result[0][1]["fields"].insert(0, VERSION)
    return result
