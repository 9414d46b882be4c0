"""Progress and notices on standard error. The library is silent until `show` is called."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock
from rich.console import Console
from rich.progress import (
    BarColumn,
    Progress,
    SpinnerColumn,
    TaskProgressColumn,
    TextColumn,
    TimeElapsedColumn,
    TimeRemainingColumn,
)

_console = Console(stderr=True, quiet=True, markup=False, highlight=False, emoji=False)
_bars = Progress(
    SpinnerColumn(),
    TextColumn("{task.description}", markup=False),
    BarColumn(bar_width=16),
    TaskProgressColumn(),
    TimeElapsedColumn(),
    TimeRemainingColumn(),
    console=_console,
    transient=True,
    redirect_stdout=False,
)
_turn = threading.Lock()


def show(visible: bool = True) -> None:
    """Turn progress and notices on or off."""
    _console.quiet = not visible


def say(message: str) -> None:
    _console.print(message, soft_wrap=not _console.is_terminal)


@contextmanager
def task(
    description: str, total: float | None = None, after: float = 0
) -> Iterator[Callable[[float], None]]:
    """Show a step once it has lasted `after` seconds. Yields a function to call with work done.

    A terminal gets a bar with the time left. A pipe gets a line, and for a long step one a tenth.
    """
    live = _console.is_terminal and not _console.quiet
    with _turn:
        bar = _bars.add_task(description, total=total, visible=False)
        state = _bars.tasks[-1]

    def appear() -> None:
        with _turn:
            if bar in _bars.task_ids and live:
                _bars.update(bar, visible=True)
                _bars.start()
            elif bar in _bars.task_ids:
                say(f"{description} ...")

    def advance(amount: float) -> None:
        tenth = state.percentage // 10
        _bars.advance(bar, amount)
        slow = (state.elapsed or 0) > 5 and state.time_remaining
        if not live and slow and state.percentage // 10 > tenth:
            say(f"{description}: {state.percentage:.0f}%, {state.time_remaining:.0f} s left")

    timer = threading.Timer(after, appear)
    (timer.start if after else appear)()
    try:
        yield advance
    finally:
        timer.cancel()
        with _turn:
            _bars.remove_task(bar)
            if live and not any(other.visible for other in _bars.tasks):
                _bars.stop()


@contextmanager
def exclusively(lock_file: Path) -> Iterator[None]:
    """Hold a lock that other commands respect, saying so if one of them has to be waited for."""
    lock_file.parent.mkdir(parents=True, exist_ok=True)
    lock = FileLock(lock_file, is_singleton=True)
    with task("Waiting for another graphsanction command", after=1):
        lock.acquire()
    try:
        yield
    finally:
        lock.release()
