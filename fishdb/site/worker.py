"""The worker that `serve` keeps running beside the web server."""

import contextlib
import logging
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from pathlib import Path

import fishdb

logger = logging.getLogger(__name__)
RESTART_SECONDS = 2


@contextlib.contextmanager
def supervised_worker() -> Iterator[None]:
    """A process of its own, so that a fit can neither slow the pages nor take them down."""
    stopping = threading.Event()
    processes: list[subprocess.Popen[bytes]] = []
    # From a checkout, fishdb is not on the path of a new interpreter.
    path = [str(Path(fishdb.__file__).parent.parent), *filter(None, [os.environ.get("PYTHONPATH")])]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(path)}
    command = [sys.executable, "-P", "-m", "fishdb.site", "worker", "--tied"]

    def supervise() -> None:
        while not stopping.is_set():
            with subprocess.Popen(command, stdin=subprocess.PIPE, env=environment) as process:
                processes[:] = [process]
                status = process.wait()
            if not stopping.wait(RESTART_SECONDS):
                logger.warning("The worker ended with status %s, and is started again.", status)

    threading.Thread(target=supervise, daemon=True).start()
    try:
        yield
    finally:
        stopping.set()
        for process in processes:
            process.kill()


def end_with_parent() -> None:
    """The pipe from the server closes however the server ends, even if it is killed."""

    def wait() -> None:
        os.read(sys.stdin.fileno(), 1)
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the server's to answer.
    threading.Thread(target=wait, daemon=True).start()
