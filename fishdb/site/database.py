"""Create a new home's database, or migrate an older one, without being asked."""

import pkgutil
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

from fishdb.site import paths


def bring_up_to_date() -> None:
    # The marker outlives a set-up cut short between the last migration and the species list.
    unfinished = paths.home() / "set-up.unfinished"
    if _has_file() and not _pending() and not unfinished.exists():
        return
    from filelock import FileLock

    with FileLock(paths.home() / "set-up.lock"):
        if unfinished.exists() or _pending():  # Another process may have had the lock first.
            unfinished.touch()
            call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
            unfinished.unlink()


def _has_file() -> bool:
    """Two processes that open a new SQLite file at once collide as they switch it to WAL."""
    if connection.vendor != "sqlite":
        return True
    file = Path(str(settings.DATABASES["default"]["NAME"]))
    return file.exists() and file.stat().st_size > 0


def _pending() -> bool:
    """Compares file names alone, since importing the migrations would slow every command."""
    applied = MigrationRecorder(connection).applied_migrations()
    return any(
        (app.label, module.name) not in applied
        for app in apps.get_app_configs()
        for module in pkgutil.iter_modules([str(Path(app.path) / "migrations")])
        if not module.ispkg and not module.name.startswith(("_", "~"))
    )
