"""Django's `migrate`, with a short way for an empty database."""

from typing import Any

from django.apps import apps
from django.core.management.commands import migrate
from django.db import connections
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder


class Command(migrate.Command):
    def handle(self, *args: Any, **options: Any) -> None:
        connection = connections[options["database"]]
        partial = any(options[name] for name in ("app_label", "fake", "plan", "check_unapplied", "prune"))
        if not partial and not connection.introspection.django_table_names(only_existing=True):
            _create_from_models(connection)
        super().handle(*args, **options)


def _create_from_models(connection: BaseDatabaseWrapper) -> None:
    """Stepping through the migrations gives the same tables, as a test shows, but takes ten times as long."""
    recorder = MigrationRecorder(connection)
    with connection.schema_editor() as editor:
        for model in apps.get_models():
            if model._meta.managed and not model._meta.proxy:
                editor.create_model(model)
        recorder.ensure_schema()
        for app_label, name in MigrationLoader(None).graph.nodes:
            recorder.record_applied(app_label, name)
