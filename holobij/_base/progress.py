"""A progress bar on standard error, for one loop or for a whole job."""

import sys
import threading
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from rich.progress import Progress

_QUIET_SECONDS = 0.4  # work that ends sooner shows no progress, and never loads rich
_terminal = threading.Lock()  # a job within a job would draw over its bar


@contextmanager
def progress_bar(label: str, wanted: bool = True) -> Iterator[Callable[..., None]]:
    """Yield `update(done, total, label=None)`, which moves a bar if a terminal is watching."""
    state: dict[str, Any] = {"description": label, "completed": 0, "total": None}
    finished = threading.Event()
    loading = threading.Lock()

    def update(done: int, total: int, description: str | None = None) -> None:
        state.update(completed=done, total=total, description=description or label)
        # Wait while rich loads. Long calls into C hold the GIL, and would make that take seconds.
        with loading:
            pass

    def show() -> None:
        if finished.wait(_QUIET_SECONDS) or _is_worker():
            return
        with loading:
            bar = _new_bar()
        with bar:
            task = bar.add_task(**state)
            while not finished.wait(0.1):
                bar.update(task, **state)

    display = threading.Thread(target=show, daemon=True)
    is_watched = sys.stderr is not None and sys.stderr.isatty()
    has_terminal = wanted and is_watched and _terminal.acquire(blocking=False)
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


def _new_bar() -> "Progress":
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    text = TextColumn("{task.description}", markup=False)
    return Progress(
        *(text, BarColumn(), TaskProgressColumn(), TimeElapsedColumn()),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )


def _is_worker() -> bool:
    """Whether this process was started by a pool, whose owner shows the progress."""
    multiprocessing = sys.modules.get("multiprocessing")  # it is slow to load, and a worker has it
    return bool(multiprocessing and multiprocessing.parent_process())


Step = TypeVar("Step")
_update: ContextVar[Callable[..., None] | None] = ContextVar("update", default=None)


@contextmanager
def working(label: str) -> Iterator[None]:
    """Show one bar for a whole job, which `shown` moves from any depth of calls."""
    if _update.get():
        yield
        return
    with progress_bar(label) as update:
        token = _update.set(update)
        try:
            yield
        finally:
            _update.reset(token)


def shown(label: str, steps: Collection[Step]) -> Iterator[Step]:
    """Yield the steps, and move the bar before each."""
    for done, step in enumerate(steps):
        if update := _update.get():
            update(done, len(steps), label)
        yield step
