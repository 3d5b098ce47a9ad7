"""When the bar shows, and the order in which its thread and the work take their turns."""

import sys
import threading

from holobij._base import progress, runtime


def test_the_work_waits_while_the_bar_loads(monkeypatch):
    is_loading, has_moved = threading.Event(), threading.Event()
    new_bar, moved_while_loading = progress._new_bar, []

    def slow_new_bar():
        is_loading.set()
        moved_while_loading.append(has_moved.wait(0.2))
        return new_bar()

    monkeypatch.setattr(progress, "_new_bar", slow_new_bar)
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    with progress.progress_bar("Counting") as update:
        assert is_loading.wait(60)
        update(1, 2)
        has_moved.set()
    assert moved_while_loading == [False]


def test_a_long_compilation_shows_on_a_terminal(monkeypatch):
    is_shown, labels, new_bar = threading.Event(), [], progress._new_bar

    def watched_bar():
        bar = new_bar()
        bar.add_task = lambda description, **_: labels.append(description) or is_shown.set()
        bar.update = lambda *_, **__: None
        return bar

    def kernel():
        return "interpreted"

    monkeypatch.setattr(progress, "_new_bar", watched_bar)
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(runtime, "_compiler", lambda: lambda *_: is_shown.wait(60) and str)
    monkeypatch.setenv("HOLOBIJ_COMPILE", "always")
    assert runtime.run(kernel, work=1) == ""
    assert labels == ["Compiling, for this run and later ones"]
