"""A progress bar on standard error."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

_QUIET_SECONDS = 0.4  # work that ends sooner shows no progress, and never loads rich
_terminal = threading.Lock()  # a job within a job would draw over its bar


@contextmanager
def progress_bar(label: str, wanted: bool = True) -> Iterator[Callable[..., None]]:
    """Yield `update(done, total, label=None)`, which moves a bar if a terminal is watching."""
    state: dict[str, Any] = {"description": label, "completed": 0, "total": None}
    finished = threading.Event()

    def update(done: int, total: int, description: str | None = None) -> None:
        state.update(completed=done, total=total, description=description or label)

    def show() -> None:
        if finished.wait(_QUIET_SECONDS) or _is_worker():
            return
        from rich.console import Console
        from rich.progress import (
            BarColumn,
            Progress,
            TaskProgressColumn,
            TextColumn,
            TimeElapsedColumn as Elapsed,
        )

        text = TextColumn("{task.description}", markup=False)
        with Progress(
            *(text, BarColumn(), TaskProgressColumn(), Elapsed()),
            console=Console(stderr=True),
            transient=True,
            redirect_stdout=False,
        ) as bar:
            task = bar.add_task(**state)
            while not finished.wait(0.1):
                bar.update(task, **state)

    display = threading.Thread(target=show, daemon=True)
    has_terminal = wanted and sys.stderr.isatty() and _terminal.acquire(blocking=False)
    try:
        if has_terminal:
            display.start()
        yield update
    finally:
        finished.set()
        if has_terminal:
            _terminal.release()
        if display.is_alive():
            display.join()


def _is_worker() -> bool:
    """Whether this process was started by a pool, whose owner shows the progress."""
    multiprocessing = sys.modules.get("multiprocessing")  # it is slow to load, and a worker has it
    return bool(multiprocessing and multiprocessing.parent_process())
