"""The `fishdb` command: Django's own, with first-use set-up and plain errors."""

import contextlib
import gc
import os
import sys
from collections.abc import Sequence

import django
from django.core.exceptions import ImproperlyConfigured
from django.core.management import BaseCommand, CommandError, get_commands, load_command_class
from django.db import Error as DatabaseError
from django.db import connections

from fishdb.errors import FishdbError
from fishdb.site import paths, usage

# Commands that must see the database as it is, or that need none.
WITHOUT_SET_UP = {
    "check", "collectstatic", "compilemessages", "dbshell", "diffsettings", "findstatic",
    "makemessages", "makemigrations", "migrate", "optimizemigration", "restore", "showmigrations",
    "sqlflush", "sqlmigrate", "sqlsequencereset", "squashmigrations", "startapp", "startproject",
    "test",
}  # fmt: skip
# Django gives these to every command. They would bury ours in the help.
DJANGO_OPTIONS = {
    "--version", "--verbosity", "--settings", "--pythonpath", "--traceback", "--no-color",
    "--force-color",
}  # fmt: skip
INTERRUPTED, PIPE_CLOSED = 130, 141  # What a shell reports for these signals.


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status. `--traceback` lets errors through."""
    # Records come in their thousands and form few cycles, so collecting often only wastes time.
    gc.set_threshold(50_000)
    arguments = list(sys.argv[1:] if argv is None else argv)
    try:
        try:
            _run(arguments)
        finally:
            sys.stdout.flush()  # Also after --help, which ends by raising SystemExit.
    except KeyboardInterrupt:
        return _fail("Interrupted.", INTERRUPTED)
    except BrokenPipeError:
        return _fail("The output was closed before all of it was written.", PIPE_CLOSED)
    except (FishdbError, CommandError, ImproperlyConfigured, DatabaseError, OSError) as error:
        if "--traceback" in arguments:
            raise
        return _fail(_explain(error), getattr(error, "returncode", 1))
    return 0


def _run(arguments: list[str]) -> None:
    name, *rest = arguments or ["help"]
    if name in ("--version", "version"):
        print(f"fishdb {usage.version()}")
        return
    _start_django()
    if name in ("help", "--help", "-h"):
        if not rest or rest[0].startswith("-"):
            print(usage.overview())
            return
        name, rest = rest[0], ["--help"]
    if name not in get_commands():
        raise CommandError(usage.unknown(name), returncode=2)
    _execute(name, load_command_class(get_commands()[name], name), rest)


def _start_django() -> None:
    # Not setdefault: a variable left over from another Django project must not redirect us.
    os.environ["DJANGO_SETTINGS_MODULE"] = "fishdb.site.settings"
    try:
        django.setup()
    except OSError as error:
        raise FishdbError(
            f"Cannot use {paths.home()} as the data folder: {error.strerror}. "
            "Set FISHDB_HOME to a folder that you can write to."
        ) from error
    except ValueError as error:
        raise FishdbError(f"Check DATABASE_URL and FISHDB_TIME_ZONE: {error}") from error


def _execute(name: str, command: BaseCommand, arguments: list[str]) -> None:
    """As `run_from_argv`, but set-up follows parsing, and errors are left to `main`."""
    from fishdb.site.database import bring_up_to_date

    command._called_from_command_line = True  # type: ignore[attr-defined]
    ours = get_commands()[name] in usage.OUR_APPS
    if ours:
        command.suppressed_base_arguments = DJANGO_OPTIONS
    # A script that shortened a flag would break when a later version added one like it.
    parser = command.create_parser("fishdb", name, allow_abbrev=not ours)
    options = vars(parser.parse_args(arguments))
    try:
        if name not in WITHOUT_SET_UP:
            bring_up_to_date()
        command.execute(*options.pop("args", ()), **options)
    finally:
        connections.close_all()


def _explain(error: Exception) -> str:
    if isinstance(error, DatabaseError):
        place = "at DATABASE_URL" if os.environ.get("DATABASE_URL") else f"in {paths.home()}"
        return f"The database {place} reported: {error}"
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror}."
    return str(error)


def _fail(message: str, status: int) -> int:
    try:
        sys.stdout.flush()
    except OSError:  # Python flushes once more on its way out, and would complain a second time.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    with contextlib.suppress(OSError):
        print(f"fishdb: {message}", file=sys.stderr)
    return status
