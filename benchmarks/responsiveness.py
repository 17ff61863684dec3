"""How long the language server keeps requests waiting while it analyses a large workspace.

    python -m benchmarks.responsiveness FOLDER FILE

It opens FOLDER and then FILE, and sends requests one after another until FILE has its first
status, and for a few seconds more. One kind of request needs no analysis. The other is a hover
in a small file that was open before. A wait is given by the clock, and as the CPU time that the
server used meanwhile, which does not depend on what else the machine is doing.
"""

from __future__ import annotations

import argparse
import itertools
import json
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

import psutil

from benchmarks.speed.measuring import CONSEQUENT, duration, percentile
from consequent_server.lsp.stdio import read_frames

_SMALL = "import stainless.lang._\ndef small(n: BigInt): Boolean = { n + 1 > n }.holds\n"
_PAUSE_SECONDS = 0.02
_SECONDS_AFTER_STATUS = 3


class Client:
    def __init__(self, folder: Path) -> None:
        pipe = subprocess.PIPE
        self._server = subprocess.Popen([*CONSEQUENT, "serve"], stdin=pipe, stdout=pipe)
        self._process = psutil.Process(self._server.pid)
        self._messages = map(json.loads, read_frames(self._server.stdout))
        self._numbers = itertools.count()
        self.with_status: set[str] = set()  # URIs
        start = {
            "rootUri": folder.as_uri(),
            "capabilities": {"experimental": {"consequentStatus": True}},
            "initializationOptions": {"jobs": 1, "cache": False},
        }
        self.request("initialize", start)
        self._send("initialized", {})

    def close(self) -> None:
        self.request("shutdown", None)
        self._send("exit", None)
        self._server.communicate()

    def open(self, path: Path, text: str) -> str:
        document = {"uri": path.as_uri(), "languageId": "scala", "version": 0, "text": text}
        self._send("textDocument/didOpen", {"textDocument": document})
        return path.as_uri()

    def request(self, method: str, params: object) -> tuple[float, float]:
        """The wait for its answer: by the clock, and in the server's CPU time."""
        number, clock, cpu = next(self._numbers), time.perf_counter(), self.cpu_seconds()
        self._send(method, params, id=number)
        for message in self._messages:
            if message.get("method") == "consequent/status":
                self.with_status.add(message["params"]["uri"])
            elif "method" not in message and message["id"] == number:
                return time.perf_counter() - clock, self.cpu_seconds() - cpu
        raise EOFError("the server has ended")

    def cpu_seconds(self) -> float:
        return sum(self._process.cpu_times()[:2])

    def _send(self, method: str, params: object, **more: Any) -> None:
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self._server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self._server.stdin.flush()


def measure(folder: Path, file: Path, scratch: Path) -> None:
    client = Client(folder)
    small = client.open(scratch / "small.scala", _SMALL)
    hover = {"textDocument": {"uri": small}, "position": {"line": 1, "character": 10}}
    requests = {"consequent/statistics": None, "textDocument/hover": hover}
    while small not in client.with_status:
        client.request("textDocument/hover", hover)
    waits: dict[str, list[tuple[float, float]]] = {method: [] for method in requests}
    opened, large = client.cpu_seconds(), client.open(file, file.read_text(encoding="utf-8"))
    end = None
    while end is None or time.perf_counter() < end:
        for method, params in requests.items():
            time.sleep(_PAUSE_SECONDS)
            waits[method].append(client.request(method, params))
        if end is None and large in client.with_status:
            print(f"First status after {duration(client.cpu_seconds() - opened)} of CPU time\n")
            end = time.perf_counter() + _SECONDS_AFTER_STATUS
    client.close()
    print("| Request | Count | Median | Longest | Longest in CPU time |\n" + "| --- " * 5 + "|")
    for method, pairs in waits.items():
        clock, cpu = zip(*pairs, strict=True)
        figures = map(duration, (percentile(clock, 50), max(clock), max(cpu)))
        print(f"| `{method}` | {len(pairs)} | {' | '.join(figures)} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("file", type=Path)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        measure(arguments.folder.absolute(), arguments.file.absolute(), Path(scratch))


if __name__ == "__main__":
    main()
