"""What commands share when they write to a terminal."""

import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


def printable(text: str) -> str:
    """One line, without the control codes that a terminal would obey."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text)


def write_bytes(content: bytes) -> None:
    """To standard output. Unbuffered, that may take only a part, and say so only by its count."""
    rest = memoryview(content)
    while rest:
        rest = rest[sys.stdout.buffer.write(rest) :]


@contextmanager
def progress_bar() -> Iterator[Callable[..., None]]:
    """Gives a function of the stage, the work done and the work in all. A pipe sees nothing."""
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("Starting", total=None)

        def show(stage: str, done: float, total: float = 1) -> None:
            bar.update(task, description=stage, completed=done, total=total)

        yield show
