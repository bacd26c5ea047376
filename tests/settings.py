"""The product's settings, in a scratch home so that tests never touch a user's data."""

import atexit
import os
import secrets
import shutil
import tempfile

os.environ["FISHDB_HOME"] = tempfile.mkdtemp(prefix="fishdb-tests-")
os.environ["FISHDB_SECRET_KEY"] = secrets.token_urlsafe(50)
atexit.register(shutil.rmtree, os.environ["FISHDB_HOME"], ignore_errors=True)

from fishdb.site.settings import *  # noqa: E402, F403

if DATABASES["default"]["ENGINE"] == "fishdb.site.postgres":  # noqa: F405
    DATABASES["default"]["CONN_MAX_AGE"] = 0  # noqa: F405  A live server's threads must let go.

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
