"""How long the language server keeps requests waiting while it analyses a large workspace.

    python -m benchmarks.responsiveness FOLDER FILE

It opens FOLDER, a small file and then FILE, and at once sends each kind of request about FILE, as
an editor does. When FILE has its first status, it sends the requests that are about the whole
workspace. All the while it asks about the small file, one kind of request after another. A wait is
given by the clock, and as the CPU time that the server used meanwhile, which does not depend on
what else the machine is doing.
"""

from __future__ import annotations

import argparse
import itertools
import json
import re
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterator, Mapping
from concurrent.futures import Future
from pathlib import Path
from typing import Any, NamedTuple

import psutil

from benchmarks.speed.measuring import CONSEQUENT, duration, percentile
from consequent_server.lsp.stdio import read_frames

_SMALL = "import stainless.lang._\ndef small(n: BigInt): Boolean = { n + 1 > n }.holds\n"
_PAUSE_SECONDS = 0.02
_SECONDS_AFTER_STATUS = 3
_REFRESHES = {"refreshSupport": True}
_CAPABILITIES = {
    "workspace": {"codeLens": _REFRESHES, "inlayHint": _REFRESHES, "semanticTokens": _REFRESHES},
    "experimental": {"consequentStatus": True},
}


class Wait(NamedTuple):
    clock: float
    cpu: float


class Client:
    def __init__(self, folder: Path) -> None:
        pipe = subprocess.PIPE
        self._server = subprocess.Popen([*CONSEQUENT, "serve"], stdin=pipe, stdout=pipe)
        self._process = psutil.Process(self._server.pid)
        self._numbers = itertools.count()
        self._asked: dict[int, tuple[Wait, Future[Wait]]] = {}
        self.first_status: dict[str, Wait] = {}  # by URI, when it came
        threading.Thread(target=self._read, daemon=True).start()
        start = {
            "rootUri": folder.as_uri(),
            "capabilities": _CAPABILITIES,
            "initializationOptions": {"jobs": 1, "cache": False},
        }
        self.request("initialize", start).result()
        self._send("initialized", {})

    def close(self) -> None:
        self.request("shutdown", None).result()
        self._send("exit", None)
        self._server.wait()

    def open(self, path: Path, text: str) -> str:
        document = {"uri": path.as_uri(), "languageId": "scala", "version": 0, "text": text}
        self._send("textDocument/didOpen", {"textDocument": document})
        return path.as_uri()

    def request(self, method: str, params: object) -> Future[Wait]:
        number, answer = next(self._numbers), Future()
        self._asked[number] = self.now(), answer
        self._send(method, params, id=number)
        return answer

    def now(self) -> Wait:
        return Wait(time.perf_counter(), sum(self._process.cpu_times()[:2]))

    def _read(self) -> None:
        for message in map(json.loads, read_frames(self._server.stdout)):
            if message.get("method") == "consequent/status":
                self.first_status.setdefault(message["params"]["uri"], self.now())
            elif "method" not in message:
                (start, answer), end = self._asked.pop(message["id"]), self.now()
                answer.set_result(Wait(end.clock - start.clock, end.cpu - start.cpu))
        for _, answer in self._asked.values():
            answer.set_exception(EOFError("the server has ended"))

    def _send(self, method: str, params: object, **more: Any) -> None:
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self._server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self._server.stdin.flush()


def _at_last_function(uri: str, text: str) -> dict[str, Any]:
    *_, last = re.finditer(r"(?m)^ *def (?=\w)", text)
    position = {"line": text.count("\n", 0, last.end()), "character": len(last[0])}
    return {"textDocument": {"uri": uri}, "position": position}


def _about_file(here: Mapping[str, Any]) -> dict[str, object]:
    whole = {"textDocument": here["textDocument"]}
    place = {**whole, "range": {"start": here["position"], "end": here["position"]}}
    at_cursor = ("hover", "definition", "completion", "signatureHelp", "prepareRename")
    requests = {
        **dict.fromkeys((*at_cursor, "documentHighlight"), here),
        **dict.fromkeys(("documentSymbol", "semanticTokens/full", "codeLens"), whole),
        "inlayHint": place,
        "codeAction": {**place, "context": {"diagnostics": [], "triggerKind": 2}},
    }
    return {f"textDocument/{name}": params for name, params in requests.items()}


def _about_workspace(here: Mapping[str, Any]) -> dict[str, object]:
    return {
        "workspace/symbol": {"query": "insert"},
        "textDocument/references": {**here, "context": {"includeDeclaration": True}},
        "textDocument/rename": {**here, "newName": "renamed"},
    }


def _rows(waits: Mapping[str, list[Wait]], once: Mapping[str, Future[Wait]]) -> Iterator[str]:
    yield "| Request | Small file: median | longest | longest, CPU | FILE | FILE, CPU |"
    yield "| --- " * 6 + "|"
    for method in {**waits, **once}:
        cells = [""] * 5
        if method in waits:
            clock, cpu = zip(*waits[method], strict=True)
            cells[:3] = map(duration, (percentile(clock, 50), max(clock), max(cpu)))
        if method in once:
            cells[3:] = map(duration, once[method].result())
        yield f"| `{method}` | {' | '.join(cells)} |"


def measure(folder: Path, file: Path, scratch: Path) -> None:
    client, text = Client(folder), file.read_text(encoding="utf-8")
    small = client.open(scratch / "small.scala", _SMALL)
    while small not in client.first_status:
        time.sleep(_PAUSE_SECONDS)
    repeated = {"consequent/statistics": None, **_about_file(_at_last_function(small, _SMALL))}
    turns = itertools.cycle(repeated.items())
    waits: dict[str, list[Wait]] = {}

    def ask_about_small_file() -> None:
        time.sleep(_PAUSE_SECONDS)
        method, params = next(turns)
        waits.setdefault(method, []).append(client.request(method, params).result())

    opened, large = client.now(), client.open(file, text)
    here = _at_last_function(large, text)
    once = {method: client.request(method, it) for method, it in _about_file(here).items()}
    while large not in client.first_status:
        ask_about_small_file()
    status = client.first_status[large]
    once |= {method: client.request(method, it) for method, it in _about_workspace(here).items()}
    end = status.clock + _SECONDS_AFTER_STATUS
    while time.perf_counter() < end or not all(it.done() for it in once.values()):
        ask_about_small_file()
    client.close()
    print(f"First status after {duration(status.cpu - opened.cpu)} of CPU time\n")
    print("\n".join(_rows(waits, once)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("file", type=Path)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        measure(arguments.folder.absolute(), arguments.file.absolute(), Path(scratch))


if __name__ == "__main__":
    main()
