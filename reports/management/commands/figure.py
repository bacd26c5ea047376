import argparse
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser

from fishdb.errors import FishdbError
from fishdb.files import write_whole
from fishdb.terminal import printable
from reports.figures import DATED, FIGURES, build_figure, describe
from reports.management.selecting import add_selection_arguments, add_years_argument, selection_from
from reports.selection import using_every_choice
from reports.writers.image import write_figure


class Command(BaseCommand):
    help = "Draw a figure to a file, and print its caption."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.formatter_class = argparse.RawDescriptionHelpFormatter
        parser.epilog = "figures:\n" + "\n".join(f"  {name:22}{describe(name)}" for name in FIGURES)
        parser.add_argument("name", metavar="NAME", help="One of the figures below.")
        parser.add_argument("--stock", metavar="SLUG", help="Needed unless --fit is given.")
        add_years_argument(parser, "all, or for a figure of one season the latest")
        add_selection_arguments(parser, DATED)
        parser.add_argument(
            "--out", type=Path, required=True, metavar="FILE", help="Ending in .svg or .png."
        )

    def handle(self, *args: Any, name: str, out: Path, **options: Any) -> None:
        suffix = out.suffix.lower()
        if suffix not in (".svg", ".png"):
            raise FishdbError(f'A figure is written as .svg or .png, not as "{out.name}".')
        selection = selection_from(options)
        if selection.stock is None:
            raise FishdbError("A figure is of one stock. Say which, with --stock.")
        with using_every_choice(selection) as watched:
            if (figure := build_figure(name, watched)) is None:
                raise FishdbError(f"The {name} figure has nothing to show for {selection.stock}.")
            content = write_figure(figure, "svg" if suffix == ".svg" else "png")
        write_whole(out, content)
        for line in (" ".join([figure.caption, *figure.notes]), f"Wrote {out}"):
            self.stdout.write(printable(line))
