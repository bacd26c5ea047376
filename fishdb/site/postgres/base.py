"""Three differences from SQLite could change a number, so they are removed here, once.

Transactions take turns, JSON keeps the order of its keys, and an empty value sorts first.
"""

import datetime
import json
from typing import Any

from django.db.backends.postgresql import base, operations
from django.db.models import OrderBy
from django.db.models.expressions import Col, Ref
from django.db.models.sql.constants import LOUTER

from fishdb.site.usage import OUR_APPS

WRITING_LOCK = int.from_bytes(b"fishdbw")
WAIT_SECONDS = 60


def _json_type(field: dict[str, Any]) -> str:
    """jsonb would sort the keys, and with them the rows and columns of stored results.

    So none of our queries may look inside a JSON column. The queue's own migrations do.
    """
    ours = "model" in field and field["model"]._meta.app_label in OUR_APPS
    return "text" if ours else "jsonb"


class DatabaseOperations(operations.DatabaseOperations):
    def adapt_json_value(self, value: Any, encoder: Any) -> Any:
        return json.dumps(value, cls=encoder, allow_nan=False)

    def adapt_datetimefield_value(self, value: Any) -> Any:
        """In UTC, as on SQLite. PostgreSQL refuses an offset of 16 hours or more."""
        return value.astimezone(datetime.UTC) if getattr(value, "tzinfo", None) else value


class DatabaseWrapper(base.DatabaseWrapper):
    ops_class = DatabaseOperations
    data_types: dict[str, Any] = {**base.DatabaseWrapper.data_types, "JSONField": _json_type}
    transaction_mode = "IMMEDIATE"
    """As on SQLite: "DEFERRED" is for a transaction that only reads, and need not wait."""

    def _set_autocommit(self, autocommit: bool) -> None:
        """What a transaction has checked stays true until it commits.

        Otherwise two imports of one file would each find its fish to be new, and two goals could
        be saved for the same years. Readers never wait.
        """
        with self.wrap_database_errors:
            self.connection.autocommit = autocommit
            if autocommit or self.transaction_mode != "IMMEDIATE":
                return
            try:
                self.connection.execute(
                    f"SET LOCAL lock_timeout = '{WAIT_SECONDS}s'; "
                    f"SELECT pg_advisory_xact_lock({WRITING_LOCK})"
                )
            except BaseException:
                self.close()  # Django does not know that a transaction was begun.
                raise


def _empty_first(self: Any, compiler: Any, connection: Any) -> Any:
    column = self.expression
    while isinstance(column, Ref):
        [column] = column.get_source_expressions()
    if isinstance(column, Col) and not column.target.null:
        join = compiler.query.alias_map.get(column.alias)
        if getattr(join, "join_type", None) != LOUTER:
            return self.as_sql(compiler, connection)  # Left as it is, it can use an index.
    if not (self.nulls_first or self.nulls_last):
        self = self.copy()
        setattr(self, "nulls_last" if self.descending else "nulls_first", True)
    return self.as_sql(compiler, connection)


# Django's documented way to change an expression for one database.
OrderBy.as_postgresql = _empty_first  # type: ignore[attr-defined]
