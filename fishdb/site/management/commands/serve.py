from typing import Any

from django.contrib.auth.models import User
from django.core.management import BaseCommand, CommandParser

from fishdb.site import server


class Command(BaseCommand):
    help = "Serve the web pages, with a worker for queued fits."

    def add_arguments(self, parser: CommandParser) -> None:
        server.add_port_argument(parser)
        parser.add_argument(
            "--host",
            default=server.LOOPBACK,
            metavar="ADDRESS",
            help="Where to listen. Default: this computer only. List the names by "
            "which others reach it in FISHDB_HOSTS.",
        )

    def handle(self, *args: Any, host: str, port: int, **options: Any) -> None:
        with server.listen(host, port) as listener:
            if not User.objects.filter(is_active=True, is_staff=True).exists():
                self.stdout.write("Nobody can log in yet: run `fishdb createsuperuser`.")
            self.stdout.write(f"Serving at {server.address(listener)} (Ctrl-C stops it)")
            self.stdout.flush()
            server.serve(listener)
