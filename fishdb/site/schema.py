"""Builds an empty database straight from its models, in a tenth of the time of migrating it."""

from collections.abc import Iterable

from django.apps.registry import Apps
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder


def create_schema(apps: Apps, migrations: Iterable[tuple[str, str]]) -> None:
    """`apps` must hold the models as those migrations leave them. They are recorded as applied."""
    recorder = MigrationRecorder(connection)
    with connection.schema_editor() as editor:
        for model in apps.get_models():
            if model._meta.managed and not model._meta.proxy:
                editor.create_model(model)
        editor.create_model(recorder.Migration)
        rows = (recorder.Migration(app=app, name=name) for app, name in sorted(migrations))
        recorder.migration_qs.bulk_create(rows)
