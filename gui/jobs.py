"""Long work in a thread, one job at a time.

A job gets immutable data and never calls Qt, not even to emit a signal. Qt's locks and Python's are taken in
opposite orders by a thread that makes a QObject and one that disconnects a signal, which freezes both. So the
thread is Python's own, and the window's thread fetches its progress and its result on a timer.
"""

import sys
import threading
from collections import deque
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, QProcess, QTimer, Signal

from core.actions.result import RefusedError
from core.engine.cache import is_compiled
from core.planners.progress import Progress, ProgressListener
from core.planners.refusals import CannotPlanError
from core.streets.errors import MapError
from resources import FOLDER
from storage.errors import FileError

PREPARING = "Preparing the planner for this computer. This takes up to a minute, once."
_POLL_MILLISECONDS = 10


class Jobs(QObject):
    busy_changed = Signal()
    progressed = Signal(object)
    refused = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.title, self._survives_closing = "", False
        self.is_cut_short = False  # the project is being closed, so the result must not open a dialog
        self._thread: _Thread | None = None
        self._then: Callable[[Any], None] = print
        self._compiler: QProcess | None = None
        self._compiled = threading.Event()
        self._poll = QTimer(self, interval=_POLL_MILLISECONDS)
        self._poll.timeout.connect(self._fetch)

    @property
    def is_busy(self) -> bool:
        return self._thread is not None

    @property
    def is_preparing(self) -> bool:
        return self._compiler is not None

    def prepare(self) -> None:
        """Compile in another process, which leaves this one's interpreter to the window."""
        if is_compiled():
            self._load()
            return
        self._compiler = QProcess(self)
        self._compiler.setWorkingDirectory(str(FOLDER.parent))
        self._compiler.finished.connect(self._load)
        self._compiler.errorOccurred.connect(self._load)
        self._compiler.start(sys.executable, ["-m", "core.planners.warm_up"])
        self.busy_changed.emit()

    def run(
        self,
        title: str,
        work: Callable[[ProgressListener], Any],
        then: Callable[[Any], None],
        *,
        plans: bool = True,
        survives_closing: bool = False,
    ) -> None:
        """`then` gets the result in the window's thread, also after Stop.

        `plans`: it needs the compiled search. `survives_closing`: its result is wanted even if the project is closed.
        """
        if self._thread:
            return
        self.title, self._then, self._survives_closing = title, then, survives_closing
        self.is_cut_short = False
        self._thread = _Thread(work, self._compiled if plans and self.is_preparing else None)
        self._thread.start()
        self._poll.start()
        self.busy_changed.emit()

    def stop(self) -> None:
        if self._thread:
            self._thread.stop.set()

    def finish_now(self) -> None:
        """Ends the job. A plan is kept, and what would open a dialog is not."""
        if self._thread:
            self.stop()
            self._thread.join()
            self._thread.has_result &= self._survives_closing
            self.is_cut_short = True
            self._finish()

    def shut_down(self) -> None:
        if compiler := self._compiler:
            compiler.blockSignals(True)
            compiler.kill()
            compiler.waitForFinished()
        self.finish_now()

    def _load(self) -> None:
        def load() -> None:
            from core.planners.warm_up import warm_up

            warm_up()

        self._compiler = None
        self._compiled.set()
        if is_compiled():
            threading.Thread(target=load).start()
        self.busy_changed.emit()

    def _fetch(self) -> None:
        thread = self._thread
        if thread is None:
            return
        has_ended = not thread.is_alive()
        for _ in range(len(thread.progress)):
            self.progressed.emit(thread.progress.popleft())
        if has_ended and thread is self._thread:
            self._poll.stop()  # a dialog that the result opens must not run inside this timer, which it may need
            QTimer.singleShot(0, self, lambda: self._finish() if thread is self._thread else None)

    def _finish(self) -> None:
        thread, then, self._thread = self._thread, self._then, None
        if thread is None:
            return
        self._poll.stop()
        self.busy_changed.emit()
        if isinstance(thread.error, FileError | CannotPlanError | MapError | RefusedError):
            self.refused.emit(str(thread.error))
        elif thread.error:
            raise thread.error
        elif thread.has_result:
            then(thread.result)


class _Thread(threading.Thread):
    def __init__(self, work: Callable[[ProgressListener], Any], ready: threading.Event | None) -> None:
        super().__init__()
        self.work, self.ready, self.stop = work, ready, threading.Event()
        self.progress: deque[Progress] = deque()
        self.result: Any = None
        self.has_result = False
        self.error: Exception | None = None

    def run(self) -> None:
        while self.ready and not self.ready.wait(0.05):
            self.progress.append(Progress(PREPARING, 0.0))
            if self.stop.is_set():
                return
        try:
            self.result = self.work(ProgressListener(self.progress.append, self.stop.is_set, wants_plans=True))
            self.has_result = True
        except Exception as error:  # raised again in the window's thread
            self.error = error
