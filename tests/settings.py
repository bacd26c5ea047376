"""The product's settings, in a scratch home so that tests never touch a user's data."""

import atexit
import os
import shutil
import tempfile

os.environ["FISHDB_HOME"] = tempfile.mkdtemp(prefix="fishdb-tests-")
atexit.register(shutil.rmtree, os.environ["FISHDB_HOME"], ignore_errors=True)

from fishdb.site.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
