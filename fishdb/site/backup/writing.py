"""Writes a backup while others go on working."""

import json
import logging
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.db import connection, transaction
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model
from django.utils import timezone

from fishdb.errors import FishdbError
from fishdb.files import whole_file
from fishdb.site.backup import layout
from fishdb.site.usage import OUR_APPS, version

logger = logging.getLogger(__name__)


@contextmanager
def _snapshot() -> Iterator[None]:
    """A transaction that sees one moment, and holds no lock that a writer would wait for."""
    database: Any = connection
    database.ensure_connection()
    outermost = not database.in_atomic_block
    usual, database.transaction_mode = database.transaction_mode, "DEFERRED"
    try:
        with transaction.atomic():
            if database.vendor == "postgresql" and outermost:
                with database.cursor() as cursor:
                    cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
    finally:
        database.transaction_mode = usual


def _write_table(archive: zipfile.ZipFile, model: type[Model]) -> dict[str, Any]:
    fields = model._meta.concrete_fields
    rows = model._base_manager.order_by("pk").values_list(*(field.attname for field in fields))
    encode, count = json.JSONEncoder(default=layout.as_json, separators=(",", ":")).encode, 0
    with archive.open(layout.entry_name(model._meta.db_table), "w", force_zip64=True) as entry:
        for count, row in enumerate(rows.iterator(20 if layout.has_blobs(model) else 5000), 1):  # noqa: B007
            entry.write(f"{encode(row)}\n".encode())
    return {"columns": [field.column for field in fields], "rows": count}


def back_up(path: Path) -> int:
    """Returns the number of rows. The file holds password hashes, so only its owner may read it."""
    with (
        whole_file(path, private=True) as stream,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive,
        _snapshot(),
    ):
        loader = MigrationLoader(connection)
        unknown = loader.applied_migrations.keys() - loader.disk_migrations.keys()
        if any(app in OUR_APPS for app, _ in unknown):
            raise FishdbError(
                "This database was upgraded by a later fishdb, which must back it up."
            )
        applied = sorted(key for key in loader.applied_migrations if key in loader.graph.nodes)
        tables = {
            model._meta.db_table: _write_table(archive, model)
            for model in layout.stored_models(loader.project_state(applied).apps)
        }
        manifest = {
            "format": layout.FORMAT,
            "fishdb": version(),
            "made_at": timezone.now().isoformat(),
            "migrations": applied,
            "tables": tables,
        }
        archive.writestr(layout.MANIFEST, json.dumps(manifest, indent=1))
    rows = sum(table["rows"] for table in tables.values())
    logger.info("Backed up %s rows to %s", rows, path)
    return rows
