"""What the grids share: finding the changed rows, checking them, and saving all or none."""

import copy
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Sequence
from typing import Any, ClassVar

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.http import QueryDict

from fishdb.admin.grids.rows import Cells, Column, Row, one_line, read_shown
from fishdb.conflicts import find_conflict, locked, version_of

DONE = {"add": "added", "change": "changed", "delete": "removed"}


class Grid(ABC):
    model: ClassVar[Any]
    columns: ClassVar[Sequence[Column]]

    def __init__(self, user: Any) -> None:
        self.user = user
        self.rows: list[Row] = []
        self.stored: dict[str, Any] = {}

    @abstractmethod
    def records(self) -> QuerySet[Any]: ...

    @abstractmethod
    def parent(self) -> QuerySet[Any]:
        """The record to lock while saving, since a row not yet added cannot be locked."""

    @abstractmethod
    def key_of(self, record: Any) -> str: ...

    @abstractmethod
    def cells_of(self, record: Any) -> Cells: ...

    @abstractmethod
    def new_record(self, key: str) -> Any: ...

    @abstractmethod
    def set_cell(self, record: Any, name: str, text: str) -> None:
        """Put what was typed into the record, or raise ValidationError."""

    @abstractmethod
    def arrange(self, extend: str = "") -> None:
        """Order and label the rows, and add empty ones to type in."""

    def takes_key(self, key: str) -> bool:
        return key.isalnum()

    def query(self, row: Row, record: Any) -> str:
        return ""

    def notice_arrivals(self, arrivals: list[Row]) -> None:  # noqa: B027
        """Called on saving, with the stored rows that were not on the typist's page."""

    def fresh_row(self, key: str) -> Row:
        record = self.stored.get(key)
        cells = dict.fromkeys((column.name for column in self.columns), "")
        if record:
            cells |= {name: one_line(text) for name, text in self.cells_of(record).items()}
        return Row(key, cells, dict(cells), version_of(record))

    def load(self, data: QueryDict | None = None) -> list[Row]:
        """Take the edited rows from the page and the rest as stored. Returns those it lacked."""
        self.stored = {self.key_of(record): record for record in self.records()}
        data = data or QueryDict()
        sent = dict.fromkeys(filter(self.takes_key, data.getlist("row")))
        unseen = [self.fresh_row(key) for key in self.stored if key not in sent]
        self.rows = [*(self._typed_row(key, data) for key in sent), *unseen]
        return unseen

    def _typed_row(self, key: str, data: QueryDict) -> Row:
        def sent(name: str) -> str:
            return str(data.get(f"{key}-{name}", ""))

        cells = {column.name: one_line(sent(column.name)) for column in self.columns}
        row = Row(key, cells, read_shown(sent("shown")), sent("version"), query=sent("accept"))
        row.accepted = bool(row.query)
        return row if row.edits else self.fresh_row(key)

    @transaction.atomic
    def save(self, data: QueryDict) -> Counter[str] | None:
        """How many rows were added, changed and removed; None if any row stopped the save."""
        list(locked(self.parent()))
        list(locked(self.records()).values_list("pk"))
        self.notice_arrivals(self.load(data))
        writes = [write for row in self.rows if row.edits and (write := self._prepare(row))]
        if any(row.blocked for row in self.rows):
            return None
        for action, record in writes:
            record._history_user = self.user
            if action == "delete":
                record.delete()
            else:
                record.save()
        return Counter(DONE[action] for action, _ in writes)

    def _prepare(self, row: Row) -> tuple[str, Any] | None:
        current = self.stored.get(row.key)
        if conflict := find_conflict(self.model, row.version, current):
            # Their cells and the typist's edits together are what a second save will write.
            now = self.fresh_row(row.key)
            row.cells = now.cells | row.edits if current else row.cells
            row.shown, row.version = now.shown, now.version
            if not row.edits:
                return None
            row.conflict = str(conflict)
        action = "add" if current is None else "change" if any(row.cells.values()) else "delete"
        opts = self.model._meta
        if not self.user.has_perm(f"{opts.app_label}.{action}_{opts.model_name}"):
            row.errors.append(f"You do not have permission to {action} {opts.verbose_name_plural}.")
            return None
        if action == "delete":
            return action, current
        record = copy.copy(current) if current else self.new_record(row.key)
        self._fill(row, record)
        query = "" if row.errors else self.query(row, record)
        row.query, row.accepted = query, query == row.query
        return None if current and version_of(record) == row.version else (action, record)

    def _fill(self, row: Row, record: Any) -> None:
        for name, text in row.edits.items():
            try:
                if "\0" in text:
                    raise ValidationError("This holds a character that cannot be stored.")
                self.set_cell(record, name, text)
            except ValidationError as error:
                self._refuse(row, name, error.messages)
        if row.errors:
            return
        record.derive()
        # The page's own choices were checked once, and need no query for each row.
        chosen = {field.name for field in record._meta.fields if field.is_relation}
        try:
            record.full_clean(exclude=chosen, validate_unique=False)
        except ValidationError as error:
            for name, messages in error.message_dict.items():
                self._refuse(row, name, messages)

    def _refuse(self, row: Row, name: str, messages: list[str]) -> None:
        head = next((f"{column.head}: " for column in self.columns if column.name == name), "")
        row.wrong.add(name)
        row.errors += [head + message for message in messages]
