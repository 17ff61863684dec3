"""From an edit to its verdict, and the memory that it takes, through a real server process."""

from __future__ import annotations

import json
import os
import subprocess
import time
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from random import Random
from typing import Any

import psutil

from benchmarks.speed import workload
from benchmarks.speed.measuring import CONSEQUENT, Row, duration, percentile
from benchmarks.versions import Version
from consequent_server.lsp.stdio import read_frames

_BUGS = 100
_SOAK_EDITS = 2000
_MEGABYTE = 10**6


class Editor:
    """A client with one open file. Like ours, it takes the status of every declaration."""

    def __init__(self, version: Version, folder: Path, functions: int) -> None:
        folder = folder / f"editor-{functions}"
        folder.mkdir()
        self._server = subprocess.Popen(
            [*CONSEQUENT, "serve"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**version.environment, "CONSEQUENT_CACHE_DIR": str(folder / "cache")},
        )
        self._messages = map(json.loads, read_frames(self._server.stdout))
        self._uri, self._version = (folder / "workload.scala").as_uri(), 0
        self._spots, self._random = workload.spots(functions), Random(0)
        settings = {
            "processId": os.getpid(),
            "capabilities": {"experimental": {"consequentStatus": True}},
            "initializationOptions": {"jobs": 2},
        }
        self._send("initialize", settings, id=1)
        next(message for message in self._messages if message.get("id") == 1)
        self._send("initialized", {})
        text, before = workload.source(functions), self.cpu_seconds()
        start = time.perf_counter()
        document = {"uri": self._uri, "languageId": "scala", "version": 0, "text": text}
        self._send("textDocument/didOpen", {"textDocument": document})
        self.seconds_to_first_verdict = self._await_proofs() - start
        self.seconds_to_open = time.perf_counter() - start
        self.cost_to_open = self.cost_since(before)

    def close(self) -> None:
        self._send("shutdown", None, id=2)
        self._send("exit", None)
        self._server.communicate()

    def megabytes(self) -> float:
        server = psutil.Process(self._server.pid)
        return sum(it.memory_info().rss for it in (server, *server.children())) / _MEGABYTE

    def cpu_seconds(self) -> tuple[float, float]:
        """Those of the server so far, and those of its workers."""
        server = psutil.Process(self._server.pid)
        own, *workers = (sum(it.cpu_times()[:2]) for it in (server, *server.children()))
        return own, sum(workers)

    def cost_since(self, before: tuple[float, float], steps: int = 1) -> str:
        """The CPU time of each step, in the server and in the workers."""
        pairs = zip(before, self.cpu_seconds(), strict=True)
        return ", ".join(duration((new - old) / steps) for old, new in pairs)

    def break_and_mend(self) -> float:
        """Seconds until a bug that the server has never seen is shown."""
        spot, wrong = self._random.choice(self._spots), str(self._version + 2)
        start = time.perf_counter()
        self._replace(spot, "1", wrong)
        for published in self._notifications("textDocument/publishDiagnostics"):
            codes = {diagnostic["code"] for diagnostic in published["diagnostics"]}
            if "refuted" in codes:
                break
            assert not codes - {"conditional"}, published
        seconds = time.perf_counter() - start
        self._replace(spot, wrong, "1")
        self._await_proofs()
        return seconds

    def _await_proofs(self) -> float:
        """Returns the time at which the first of them came."""
        first = 0.0
        for status in self._notifications("consequent/status"):
            verdicts = {declaration["verdict"] for declaration in status["declarations"]}
            if not first and "proved" in verdicts:
                first = time.perf_counter()
            if "running" not in verdicts:
                assert verdicts == {"proved"}, verdicts
                break
        return first

    def _notifications(self, method: str) -> Iterator[Any]:
        for message in self._messages:
            if message.get("method") == method and message["params"]["version"] == self._version:
                yield message["params"]
        raise EOFError("the server has ended")

    def _replace(self, spot: workload.Spot, old: str, new: str) -> None:
        self._version += 1
        start, end = ({"line": spot.line, "character": spot.column + n} for n in (0, len(old)))
        change = {"range": {"start": start, "end": end}, "text": new}
        document = {"uri": self._uri, "version": self._version}
        self._send("textDocument/didChange", {"textDocument": document, "contentChanges": [change]})

    def _send(self, method: str, params: object, **more: int) -> None:
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self._server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self._server.stdin.flush()


def measure(version: Version, folder: Path) -> Iterator[Row]:
    with closing(Editor(version, folder, 100)) as editor:
        yield from _open_and_edit(editor, "1,000 lines")
        yield _soak(editor)
    with closing(Editor(version, folder, 1000)) as editor:
        yield from _open_and_edit(editor, "10,000 lines")
        yield Row("Memory with that file open", f"{editor.megabytes():.0f} MB")


def _open_and_edit(editor: Editor, size: str) -> Iterator[Row]:
    """The times that a user waits, and the CPU times, which depend less on the load."""
    waits = ", ".join(map(duration, (editor.seconds_to_first_verdict, editor.seconds_to_open)))
    yield Row(f"Opening {size} with no cache: first verdict, last verdict", waits)
    yield Row("CPU time of that: server, workers", editor.cost_to_open)
    before = editor.cpu_seconds()
    times = [editor.break_and_mend() for _ in range(_BUGS)]
    cost = editor.cost_since(before, 2 * _BUGS)
    yield Row(f"Edit to verdict, {size}", _spread(times))
    yield Row("CPU time of an edit: server, workers", cost)


def _soak(editor: Editor) -> Row:
    sizes = [editor.megabytes()]
    for _ in range(2):
        for _ in range(_SOAK_EDITS // 4):
            editor.break_and_mend()
        sizes.append(editor.megabytes())
    return Row(
        f"Server and two workers: memory before, amid and after {_SOAK_EDITS:,} edits",
        ", ".join(f"{size:.0f}" for size in sizes) + " MB",
    )


def _spread(times: list[float]) -> str:
    median, slow = (duration(percentile(times, percent)) for percent in (50, 95))
    return f"median {median}, 95th percentile {slow}"
