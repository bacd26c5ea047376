"""Where fishdb keeps its data, and where its bundled files lie."""

import os
from pathlib import Path

from platformdirs import user_cache_path, user_data_path

from fishdb.errors import FishdbError


def home() -> Path:
    """The data folder: `FISHDB_HOME`, or else the user's own."""
    chosen = os.environ.get("FISHDB_HOME")
    return Path(chosen).expanduser().resolve() if chosen else user_data_path("fishdb", False)


def bundled(name: str) -> Path:
    """The `templates` or `fixtures` folder: in the package if installed, else in the checkout."""
    here = Path(__file__).resolve().parent
    return here / name if (here / name).is_dir() else here.parent.parent / name


def use_cache() -> Path:
    """Point the libraries that compile or cache to one folder that can be written.

    That is `FISHDB_CACHE`, or the user's cache folder, or failing that one in the data folder.
    """
    chosen = os.environ.get("FISHDB_CACHE")
    places = (
        [Path(chosen).expanduser()]
        if chosen
        else [user_cache_path("fishdb", False), home() / "cache"]
    )
    folder = next(filter(_is_writable, places), None)
    if folder is None:
        raise FishdbError(f"Cannot write to {places[-1]}. Set FISHDB_CACHE to a folder for caches.")
    os.environ.setdefault("NUMBA_CACHE_DIR", str(folder / "numba"))
    os.environ.setdefault("MPLCONFIGDIR", str(folder / "matplotlib"))
    if folder != user_cache_path("fishdb", False):
        os.environ["XDG_CACHE_HOME"] = str(folder)  # ArviZ and Fontconfig write there.
    flags = os.environ.get("PYTENSOR_FLAGS", "")
    if "compiledir" not in flags:
        os.environ["PYTENSOR_FLAGS"] = f"{flags},base_compiledir='{folder / 'pytensor'}'".lstrip(
            ","
        )
    return folder


def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return False
    return os.access(folder, os.W_OK)
