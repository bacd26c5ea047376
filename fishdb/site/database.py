"""Create a new home's database, or migrate an older one, without being asked."""

import logging
import pkgutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.apps import apps
from django.conf import settings
from django.core.management import call_command
from django.core.management.sql import emit_post_migrate_signal
from django.db import connection, transaction
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from fishdb.errors import FishdbError
from fishdb.site import paths
from fishdb.site.schema import create_schema
from fishdb.site.usage import OUR_APPS

logger = logging.getLogger(__name__)
ADVISORY_LOCK = int.from_bytes(b"fishdb")


@contextmanager
def setting_up() -> Iterator[None]:
    """Held by one process at a time, of all those that share the database."""
    from filelock import FileLock

    with FileLock(paths.home() / "set-up.lock"):
        if connection.vendor != "postgresql":
            yield
            return
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_lock(%s)", [ADVISORY_LOCK])
            try:
                yield
            finally:
                cursor.execute("SELECT pg_advisory_unlock(%s)", [ADVISORY_LOCK])


def database_name() -> str:
    """For people, since a job that lacks the environment variables would use another."""
    name = connection.settings_dict["NAME"]
    return f"the PostgreSQL database {name}" if connection.vendor == "postgresql" else str(name)


def keep_a_backup(occasion: str) -> Path:
    from fishdb.site.backup import back_up

    path = paths.home() / "backups" / f"before-{occasion}-{timezone.now():%Y%m%d-%H%M%S}.zip"
    back_up(path)
    return path


def back_up_before_migrating(plan: Any = None, **kwargs: Any) -> None:
    """For the pre_migrate signal, so that `fishdb migrate` is covered too."""
    from fishdb.site.backup.restoring import holds_data

    if plan and holds_data():
        logger.warning(
            "The database is being upgraded. It was backed up to %s", keep_a_backup("upgrade")
        )


def bring_up_to_date() -> None:
    # The marker outlives a set-up cut short between the last migration and the species list.
    unfinished = paths.home() / "set-up.unfinished"
    if _has_file() and not _pending() and not unfinished.exists():
        return
    with setting_up():
        if unfinished.exists() or _pending():  # Another process may have had the lock first.
            unfinished.touch()
            if connection.introspection.table_names():
                call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
            else:
                # As one, so that a process on another machine never sees it half made.
                with connection.constraint_checks_disabled(), transaction.atomic():
                    create_schema(apps, _known())
                    emit_post_migrate_signal(0, False, connection.alias, apps=apps, plan=[])
            unfinished.unlink()


def _has_file() -> bool:
    """Two processes that open a new SQLite file at once collide as they switch it to WAL."""
    if connection.vendor != "sqlite":
        return True
    file = Path(str(settings.DATABASES["default"]["NAME"]))
    return file.exists() and file.stat().st_size > 0


def _known() -> set[tuple[str, str]]:
    """By file name alone, since importing the migrations would slow every command."""
    return {
        (app.label, module.name)
        for app in apps.get_app_configs()
        for module in pkgutil.iter_modules([str(Path(app.path) / "migrations")])
        if not module.ispkg and not module.name.startswith(("_", "~"))
    }


def _pending() -> bool:
    applied, known = set(MigrationRecorder(connection).applied_migrations()), _known()
    if any(app in OUR_APPS for app, _ in applied - known):
        raise FishdbError("This database was upgraded by a later fishdb. Upgrade this one too.")
    return bool(known - applied)
