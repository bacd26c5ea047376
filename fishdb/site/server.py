"""The built-in web server."""

import argparse
import contextlib
import errno
import ipaddress
import logging
import os
import socket
from typing import Any

from django.conf import settings
from django.core.wsgi import get_wsgi_application

from fishdb.errors import FishdbError
from fishdb.site.postgres.secret import share_secret_key
from fishdb.site.worker import supervised_worker

LOOPBACK = "127.0.0.1"
DEFAULT_PORT = 8000
THREADS = 8


def add_port_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--port",
        type=_port,
        default=DEFAULT_PORT,
        metavar="N",
        help=f"The port to serve on, or 0 for any free one. Default: {DEFAULT_PORT}.",
    )


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f'"{text}" is not a port from 0 to 65535')
    return int(text)


def listen(host: str, port: int) -> socket.socket:
    """Take the port. This is apart from `serve`, so that a command can fail before slow work."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise FishdbError(
                f"Port {port} is in use, perhaps by another fishdb. Choose another with --port."
            ) from error
        code = error.errno or 0  # Negative when a name could not be looked up.
        reason = os.strerror(code) if code > 0 else "no such address"
        raise FishdbError(f"Cannot serve on {host}, port {port}: {reason}.") from error


def address(listener: socket.socket) -> str:
    return f"http://{_host(listener)}:{listener.getsockname()[1]}/"


def _host(listener: socket.socket) -> str:
    ip = ipaddress.ip_address(listener.getsockname()[0])
    if ip.is_unspecified:
        return "localhost"
    return f"[{ip}]" if ip.version == 6 else str(ip)


def serve(listener: socket.socket) -> None:
    """Answer requests, with a worker for the queue, until Ctrl-C."""
    from waitress import create_server

    share_secret_key()
    settings.ALLOWED_HOSTS = [*settings.ALLOWED_HOSTS, _host(listener)]
    # A browser asks for more files at once than there are threads, which is no cause for alarm.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    options: dict[str, Any] = {"sockets": [listener], "ident": "fishdb", "threads": THREADS}
    if settings.HTTPS:
        forwarded = "x-forwarded-proto x-forwarded-for"
        options |= {"trusted_proxy": settings.PROXY, "trusted_proxy_headers": forwarded}
    server = create_server(get_wsgi_application(), **options)
    with contextlib.closing(server), supervised_worker():
        server.run()
