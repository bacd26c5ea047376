"""One file of everything, which any later version can restore to either database.

A backup is a zip. `manifest.json` gives its format, the migrations that were applied, and each
table's columns and number of rows. `tables/NAME.jsonl` has a JSON array a row. To restore it, the
schema is built as it was then, the rows go in, and the later migrations are applied to them.
"""

from fishdb.site.backup.restoring import restore
from fishdb.site.backup.writing import back_up

__all__ = ["back_up", "restore"]
