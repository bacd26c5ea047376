"""Loaded by Python into every process of a test's office, to halt it at a chosen moment.

While the home holds a file `halt`, a process stops for good after running SQL that contains the
file's text, and renames the file to `halted`, with its process id in it.
"""

import os
import time
from pathlib import Path

from django.db.backends.signals import connection_created

HOME = Path(os.environ["FISHDB_HOME"])


def halting(execute, sql, *rest):
    result = execute(sql, *rest)
    if sql.startswith("INSERT") and (halt := HOME / "halt").exists() and halt.read_text() in sql:
        halt.write_text(str(os.getpid()))
        halt.replace(HOME / "halted")
        time.sleep(600)
    return result


def connected(connection, **kwargs):
    from assessment.fits.registry import MODELS

    MODELS["instant"] = "instant_model.Instant"
    connection.execute_wrappers[:] = [halting]


connection_created.connect(connected)
