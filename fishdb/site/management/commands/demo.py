import contextlib
import csv
import io
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser, call_command

from assessment.fits.running import run_fit
from fishdb.errors import FishdbError
from fishdb.files import check_folder
from fishdb.site import paths, server
from fishdb.site.demo_fits import new_demo_fits, store_demo_settings
from fishdb.site.demo_login import renew_demo_login
from fishdb.terminal import progress_bar


class Command(BaseCommand):
    help = "Load the demo records, write their reports, make a login and serve."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--no-serve", action="store_true", help="Stop before serving.")
        parser.add_argument("--no-fit", action="store_true", help="Fit no models.")
        parser.add_argument(
            "--out", metavar="DIR", help="The folder for the PDFs. Default: FISHDB_HOME/reports."
        )
        server.add_port_argument(parser)

    def handle(
        self, *args: Any, no_serve: bool, no_fit: bool, out: str | None, port: int, **options: Any
    ) -> None:
        from fishdb.demo import load_demo

        # The port comes first, so that a demo already being served keeps its password.
        taking = contextlib.nullcontext() if no_serve else server.listen(server.LOOPBACK, port)
        with taking as listener:
            folder = Path(out).expanduser().resolve() if out else paths.home() / "reports"
            check_folder(folder)
            self.say("Loading the demo records...")
            load_demo()
            store_demo_settings()
            all_fitted = no_fit or self.fit_models()
            self.say("Writing the reports...")
            all_written = self.write_reports(folder, no_fit)
            name, password = renew_demo_login()
            self.say(f"\nUsername: {name}\nPassword: {password}")
            if listener:
                self.say(f"Address:  {server.address(listener)} (Ctrl-C stops it)")
                server.serve(listener)
                return
        self.say(f"Address:  http://{server.LOOPBACK}:{port}/ once you run `fishdb serve`")
        if not all_written:
            raise CommandError("Some reports could not be written.")
        if not all_fitted:
            raise CommandError("Some models could not be fitted.")

    def fit_models(self) -> bool:
        """The first fit on a machine also compiles its model, which takes a minute or so."""
        all_fitted = True
        for fit in new_demo_fits():
            self.say(f"Fitting {fit.model} to {fit.stock}{f', {fit.label}' * bool(fit.label)}...")
            with progress_bar() as progress:
                fit = run_fit(fit, progress)
            if fit.status != fit.Status.DONE:
                self.stderr.write(f"  It is {fit.status}. {fit.error}")
                all_fitted = False
        return all_fitted

    def write_reports(self, folder: Path, no_fit: bool) -> bool:
        """A report that fails, for want of Pango say, does not keep the user from the records."""
        listing = paths.bundled("fixtures") / "demo" / "reports.csv"
        all_written = True
        for row in csv.DictReader(listing.read_text(encoding="utf-8").splitlines()):
            if no_fit and row["kind"] != "annual":
                continue
            path = folder / row["file"]
            options = {"stock": row["stock"], "years": row["years"], "out": str(path)}
            given = {name: text for name, text in options.items() if text}
            try:
                call_command("report", row["kind"], stdout=io.StringIO(), **given)
            except (FishdbError, CommandError) as error:
                self.stderr.write(f"  {path.name} was not written: {error}")
                all_written = False
            else:
                self.say(f"  {path}")
        return all_written

    def say(self, text: str) -> None:
        self.stdout.write(text)
        self.stdout.flush()  # Through a pipe too, the password must show before serving starts.
