"""Where fishdb keeps its data, and where its bundled files lie."""

import os
from pathlib import Path

from platformdirs import user_data_path


def home() -> Path:
    """The data folder: `FISHDB_HOME`, or else the user's own."""
    chosen = os.environ.get("FISHDB_HOME")
    return Path(chosen).expanduser().resolve() if chosen else user_data_path("fishdb", False)


def bundled(name: str) -> Path:
    """The `templates` or `fixtures` folder: in the package if installed, else in the checkout."""
    here = Path(__file__).resolve().parent
    return here / name if (here / name).is_dir() else here.parent.parent / name
