"""One secret key for all the web processes that share a PostgreSQL database."""

import os
import secrets

from django.conf import settings
from django.db import connection, transaction


def share_secret_key() -> None:
    """With a key each, a login made through one process would be refused by the next.

    The key signs only logins, and whoever can read its table can read those already. The table
    belongs to no app, so no backup holds it and a restore leaves it alone.
    """
    if connection.vendor != "postgresql" or os.environ.get("FISHDB_SECRET_KEY"):
        return
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("CREATE TABLE IF NOT EXISTS shared_secret_key (value text NOT NULL)")
        cursor.execute(
            "INSERT INTO shared_secret_key SELECT %s WHERE NOT EXISTS (TABLE shared_secret_key)",
            [secrets.token_urlsafe(50)],
        )
        cursor.execute("SELECT value FROM shared_secret_key")
        [settings.SECRET_KEY] = cursor.fetchone()
    connection.close()
