"""Restores a backup, in one transaction: a failure leaves the database as it was."""

import json
import logging
import zipfile
import zlib
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from django.apps import apps
from django.contrib.contenttypes.models import ContentType
from django.core.exceptions import ValidationError
from django.core.management.color import no_style
from django.core.management.sql import emit_post_migrate_signal
from django.db import DataError, IntegrityError, connection, models, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from fishdb.errors import FishdbError
from fishdb.site.backup import layout
from fishdb.site.schema import create_schema

logger = logging.getLogger(__name__)
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError)
_DAMAGED_INDEX = (OSError, RuntimeError, AttributeError)
"""What zipfile raises when a changed byte names another offset, compression or a password."""
_PLAIN = (
    models.IntegerField,
    models.FloatField,
    models.CharField,
    models.TextField,
    models.BooleanField,
)
_READY_MADE = (
    "fishdb_species",
    "fishdb_historicalspecies",
    "auth_group",
    "auth_permission",
    "django_",
    "axes_",
)
"""How the names begin of the tables that a new home fills by itself."""


def _own_tables() -> list[str]:
    """Other programs' tables in the same database are left alone."""
    prefixes = ("django_", *(f"{app.label}_" for app in apps.get_app_configs()))
    return [name for name in connection.introspection.table_names() if name.startswith(prefixes)]


def holds_data() -> bool:
    with connection.cursor() as cursor:
        for table in _own_tables():
            if not table.startswith(_READY_MADE):
                cursor.execute(f"SELECT 1 FROM {connection.ops.quote_name(table)} LIMIT 1")
                if cursor.fetchone():
                    return True
    return False


def check(path: Path) -> dict[str, Any]:
    """The manifest of a backup that is whole and that this version can read."""
    path.open("rb").close()  # A file that is missing or locked is not called damaged.
    try:
        with zipfile.ZipFile(path) as archive:
            manifest = json.loads(archive.read(layout.MANIFEST))
            manifest["migrations"] = [(app, name) for app, name in manifest["migrations"]]
            known = MigrationLoader(None).graph.nodes
            if manifest["format"] > layout.FORMAT or not set(manifest["migrations"]) <= set(known):
                raise FishdbError(
                    f"{path} is from a later fishdb ({manifest['fishdb']}). Upgrade first."
                )
            for table, about in manifest["tables"].items():
                # Reading an entry to its end checks it against the zip's own checksum.
                with archive.open(layout.entry_name(table)) as entry:
                    if sum(1 for _ in entry) != about["rows"]:
                        raise ValueError(f"{table} has lost or gained rows")
    except (*_DAMAGE, *_DAMAGED_INDEX) as error:
        raise FishdbError(f"{path} is not a fishdb backup, or is damaged: {error}") from None
    return dict(manifest)


def restore(path: Path, before_overwriting: Callable[[], None]) -> int:
    """Returns the number of rows. `before_overwriting` is called if there is data."""
    manifest = check(path)
    if holds_data():
        before_overwriting()
    try:
        # SQLite can switch its key checks off only outside a transaction.
        with (
            connection.constraint_checks_disabled(),
            transaction.atomic(),
            zipfile.ZipFile(path) as archive,
        ):
            _drop_tables()
            then = MigrationLoader(None).project_state(manifest["migrations"]).apps
            create_schema(then, manifest["migrations"])
            stored = layout.stored_models(then)
            if {model._meta.db_table for model in stored} != set(manifest["tables"]):
                raise ValueError("its tables are not those of its migrations")
            for model in stored:
                _load(archive, model, manifest["tables"][model._meta.db_table]["columns"])
            _finish(stored)
    except (*_DAMAGE, ValidationError, IntegrityError) as error:
        raise FishdbError(f"{path} cannot be restored, so nothing was changed: {error}") from None
    finally:
        ContentType.objects.clear_cache()
    logger.info("Restored %s", path)
    return sum(table["rows"] for table in manifest["tables"].values())


def _drop_tables() -> None:
    cascade = " CASCADE" * (connection.vendor == "postgresql")
    with connection.cursor() as cursor:
        for table in _own_tables():
            cursor.execute(f"DROP TABLE {connection.ops.quote_name(table)}{cascade}")


def _rows(archive: zipfile.ZipFile, table: str, fields: list[Any]) -> Iterator[list[Any]]:
    typed = [
        (index, field)
        for index, field in enumerate(fields)
        if not isinstance(getattr(field, "target_field", field), _PLAIN)
    ]
    with archive.open(layout.entry_name(table)) as entry:
        for row in map(json.loads, entry):
            for index, field in typed:
                row[index] = field.get_db_prep_save(field.to_python(row[index]), connection)
            yield row


def _load(archive: zipfile.ZipFile, model: type[models.Model], columns: list[str]) -> None:
    """By plain inserts, since saving a model would stamp it with today's date."""
    quote, table = connection.ops.quote_name, model._meta.db_table
    by_column = {field.column: field for field in model._meta.concrete_fields}
    rows = _rows(archive, table, [by_column[column] for column in columns])
    names, marks = ", ".join(map(quote, columns)), ", ".join(["%s"] * len(columns))
    with connection.cursor() as cursor:
        while batch := list(islice(rows, 20 if layout.has_blobs(model) else 5000)):
            try:
                cursor.executemany(f"INSERT INTO {quote(table)} ({names}) VALUES ({marks})", batch)
            except DataError as error:  # SQLite holds text of any length, and PostgreSQL does not.
                raise ValueError(f"in {table}, {error}") from None


def _finish(stored: list[type[models.Model]]) -> None:
    connection.check_constraints()
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), stored):
            cursor.execute(statement)
        # A deleted record lives on in its history, so its id must never be given out again.
        tables = {model._meta.db_table for model in stored}
        for table in tables:
            app, _, name = table.partition("_")
            if (history := f"{app}_historical{name}") in tables:
                _skip_used_ids(cursor, table, history)
    executor = MigrationExecutor(connection)
    if executor.migration_plan(latest := executor.loader.graph.leaf_nodes()):
        executor.migrate(latest)
    ContentType.objects.clear_cache()
    emit_post_migrate_signal(0, False, connection.alias, apps=apps, plan=[])


def _skip_used_ids(cursor: Any, table: str, history: str) -> None:
    quote = connection.ops.quote_name
    used = f"SELECT id FROM {quote(table)} UNION ALL SELECT id FROM {quote(history)}"
    cursor.execute(f"SELECT MAX(id) FROM ({used}) AS used")
    if (last := cursor.fetchone()[0]) is None:
        return
    if connection.vendor == "sqlite":
        cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
        cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [table, last])
    else:
        cursor.execute("SELECT setval(pg_get_serial_sequence(%s, 'id'), %s)", [table, last])
