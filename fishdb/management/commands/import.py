import argparse
import dataclasses
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser

from fishdb.errors import FishdbError
from fishdb.importers.findings import Refusal
from fishdb.importers.kinds import KINDS
from fishdb.importers.options import Options, pairs
from fishdb.importers.outcome import Outcome
from fishdb.importers.pipeline import run_import
from fishdb.importers.preview import preview_lines
from fishdb.importers.reading import Source, limits
from fishdb.terminal import printable, progress_bar


class Command(BaseCommand):
    help = "Import files of records. Nothing is stored if any has an error."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.formatter_class = argparse.RawDescriptionHelpFormatter
        parser.epilog = "kinds:\n" + "\n".join(f"  {k.name:22}{k.about}" for k in KINDS.values())
        parser.add_argument("kind", metavar="KIND", help="One of the kinds below.")
        parser.add_argument(
            "files", metavar="FILE", nargs="+", type=Path, help="Text, a workbook or a zip."
        )
        parser.add_argument("--dry-run", action="store_true", help="Show what would change.")
        for option in dataclasses.fields(Options):
            about: dict[str, Any] = {
                name: value for name, value in option.metadata.items() if value
            }
            if option.type is bool:
                about["action"] = "store_true"
            elif option.type == dict[str, str]:
                about["action"] = "append"
            elif option.name == "year":
                about["type"] = int
            parser.add_argument(f"--{option.name.replace('_', '-')}", **about)

    def handle(self, *args: Any, kind: str, files: list[Path], dry_run: bool, **given: Any) -> None:
        chosen: dict[str, Any] = {
            option.name: pairs(value) if isinstance(value, list) else value
            for option in dataclasses.fields(Options)
            if (value := given[option.name])
        }
        sources = [_read(Path(file)) for file in files]
        with progress_bar() as progress:
            outcome = run_import(
                kind, sources, Options(**chosen), dry_run=dry_run, progress=progress
            )
        for level in ("note", "warning", "error"):
            stream = self.stdout if level == "note" and outcome.ok else self.stderr
            for finding in outcome.findings.shown(level):
                stream.write(printable(f"{level}: {finding}"), style_func=str)
        errors = outcome.findings.of("error")
        if all(error.code == "changed" for error in errors):
            self._preview(outcome, dry_run)
        if errors:
            raise FishdbError(
                f"Nothing was imported: {len(errors):,} error{'s' * (len(errors) > 1)}."
            )
        if outcome.stored:
            self.stdout.write(f"Imported. To take it back: fishdb undo {outcome.stored.pk}")
        else:
            self.stdout.write("Dry run: nothing was stored." if dry_run else "Nothing is new.")

    def _preview(self, outcome: Outcome, in_full: bool) -> None:
        for line in preview_lines(outcome, in_full):
            self.stdout.write(printable(line))
        self.stdout.write(outcome.summary)


def _read(path: Path) -> Source:
    try:
        limits.check_bytes(path.stat().st_size, limits.FILE_BYTES)
        return Source(path.name, path.read_bytes())
    except Refusal as refusal:
        raise FishdbError(f"{path}: {refusal}") from None
    except OSError as error:
        raise FishdbError(f"Cannot read {path}: {error.strerror}.") from None
