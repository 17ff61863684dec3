"""The parent's end of one worker process."""

from __future__ import annotations

import contextlib
import os
import signal
import subprocess
import sys
from collections.abc import Sequence
from typing import Any

from consequent.workspace import frames

# A process closes its pipes a moment before its exit status can be read.
_EXIT_SECONDS = 0.5


class WorkerProcess:
    def __init__(self, preload: Sequence[str]) -> None:
        """Raises `OSError`."""
        environment = {
            **os.environ,
            "PYTHONPATH": os.pathsep.join(map(os.path.abspath, filter(None, sys.path))),
            # The order of sets must not differ between workers, or verdicts near the budget would.
            "PYTHONHASHSEED": "0",
        }
        # Ctrl-C is for the parent, which then ends its workers.
        flags = 0
        if sys.platform == "win32":
            flags = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "consequent.workspace.worker", *preload],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=environment,
            # So that no library is loaded from the user's folder.
            cwd=os.path.dirname(__file__),
            # Not a session of its own, in which Linux would ignore its niceness.
            process_group=0,
            creationflags=flags,
        )
        self._was_ours = False  # whether it was ended from here
        assert self._process.stdin is not None
        assert self._process.stdout is not None
        self._requests, self._replies = self._process.stdin, self._process.stdout

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    @property
    def was_killed(self) -> bool:
        """Whether a signal that a crash does not cause has ended it. Ask after `reap`."""
        if sys.platform == "win32":
            return False
        return self._process.returncode in (-signal.SIGKILL, -signal.SIGTERM) and not self._was_ours

    def send(self, frame: bytes) -> None:
        frames.send(self._requests, frame)

    def receive(self) -> Any:
        return frames.decode(frames.receive(self._replies))

    def kill(self) -> None:
        self._was_ours = self._was_ours or self.alive
        self._process.kill()

    def reap(self) -> frames.Failure:
        """Ends it if need be, frees its pipes, and says how it died."""
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(_EXIT_SECONDS)
        self.kill()
        code = self._process.wait()
        for pipe in (self._requests, self._replies):
            with contextlib.suppress(OSError):
                pipe.close()
        if code == frames.OUT_OF_MEMORY:
            return frames.Failure("the worker ran out of memory")
        if sys.platform != "win32" and code == -signal.SIGPROF:
            return frames.Failure("the worker ran out of time")
        cause = (signal.strsignal(-code) or "").lower() if code < 0 else f"exit code {code}"
        return frames.Failure(f"the worker crashed ({cause})")
