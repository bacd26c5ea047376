"""What the console says about itself."""

import difflib
import textwrap
import tomllib
from importlib import metadata
from pathlib import Path

from django.core.management import get_commands, load_command_class

from fishdb.site import paths

OUR_APPS = ("fishdb.site", "fishdb", "assessment", "reports")


def version() -> str:
    try:
        return metadata.version("fishdb")
    except metadata.PackageNotFoundError:  # A checkout that was never installed.
        project = Path(__file__).resolve().parents[2] / "pyproject.toml"
        return tomllib.loads(project.read_text(encoding="utf-8"))["project"]["version"]


def overview() -> str:
    commands = dict(sorted(get_commands().items()))
    ours = {name: app for name, app in commands.items() if app in OUR_APPS}
    width = max(map(len, ours), default=0)
    others = ", ".join(name for name in commands if name not in ours)
    return "\n".join(
        [
            "Usage: fishdb COMMAND [OPTIONS]",
            "",
            "Commands:",
            *(f"  {name:{width}}  {_summary(app, name)}" for name, app in ours.items()),
            "",
            "Django's commands (createsuperuser and changepassword manage logins):",
            textwrap.fill(others, 88, initial_indent="  ", subsequent_indent="  "),
            "",
            "`fishdb COMMAND --help` describes one; `fishdb --version` gives the version.",
            "Add --traceback to a command to see where its error arose.",
            f"Data folder (FISHDB_HOME): {paths.home()}",
        ]
    )


def _summary(app: str, name: str) -> str:
    first_line = load_command_class(app, name).help.strip().partition("\n")[0]
    return first_line.partition(". ")[0].removesuffix(".")


def unknown(name: str) -> str:
    close = difflib.get_close_matches(name, get_commands(), n=1)
    hint = f"Did you mean {close[0]}?" if close else "`fishdb --help` lists them."
    return f'There is no command "{name}". {hint}'
