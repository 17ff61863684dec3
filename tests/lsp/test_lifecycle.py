"""The rules of the base protocol, on raw pipes, and the lives of the server's processes."""

import asyncio
import json
import os
import signal
import subprocess
import sys
from contextlib import asynccontextmanager

import psutil
import pytest

from tests.fixes.sources import SECOND, source
from tests.lsp.editor import SERVE, TIMEOUT, running

pytestmark = pytest.mark.asyncio(loop_scope="session")


class RawServer:
    def __init__(self, process):
        self.process = process

    def write(self, body):
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))

    def send(self, method, **rest):
        self.write(json.dumps({"jsonrpc": "2.0", "method": method, **rest}).encode())

    async def read(self):
        header = await self.process.stdout.readuntil(b"\r\n\r\n")
        assert header.startswith(b"Content-Length: ")
        return json.loads(await self.process.stdout.readexactly(int(header.split()[1])))

    async def error_of(self, method, **rest):
        self.send(method, id=method, **rest)
        answer = await self.read()
        assert answer["id"] == method
        return answer.get("error", {}).get("code")

    async def initialize(self, **more):
        params = {"processId": None, "rootUri": None, "capabilities": {}, **more}
        assert await self.error_of("initialize", params=params) is None
        self.send("initialized", params={})

    async def check_a_buffer(self):
        item = {"uri": "untitled:1", "languageId": "scala", "version": 1, "text": source(SECOND)}
        self.send("textDocument/didOpen", params={"textDocument": item})
        published = await self.read()
        assert [it["code"] for it in published["params"]["diagnostics"]] == ["refuted"]
        workers = psutil.Process(self.process.pid).children(recursive=True)
        assert workers
        return workers


@asynccontextmanager
async def raw_server(command=SERVE):
    pipe = subprocess.PIPE
    process = await asyncio.create_subprocess_exec(*command, stdin=pipe, stdout=pipe, stderr=pipe)
    try:
        async with asyncio.timeout(TIMEOUT):
            yield RawServer(process)
    finally:
        if process.returncode is None:
            process.kill()
        await process.communicate()


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


async def all_end(processes):
    while any(map(is_running, processes)):
        await asyncio.sleep(0.02)


async def test_every_request_gets_an_answer_and_an_orderly_exit_is_0():
    async with raw_server() as server:
        assert await server.error_of("consequent/statistics") == -32002
        await server.initialize()
        assert await server.error_of("initialize", params={"capabilities": {}}) == -32600
        assert await server.error_of("textDocument/hover", params={"position": 3}) == -32602
        assert await server.error_of("no/such/method") == -32601
        unknown = {"command": "consequent.showRun", "arguments": [1]}
        assert await server.error_of("workspace/executeCommand", params=unknown) == -32602
        for body, code in ((b"{oops", -32700), (b"[]", -32600)):
            server.write(body)
            assert (await server.read())["error"]["code"] == code
        server.send("$/cancelRequest", params={"id": 99})
        server.send("no/such/notification")
        assert await server.error_of("consequent/statistics") is None
        workers = await server.check_a_buffer()
        assert await server.error_of("shutdown") is None
        assert await server.error_of("consequent/statistics") == -32600
        server.send("exit")
        assert await server.process.wait() == 0
        assert not any(map(is_running, workers))
        assert await server.process.stderr.read() == b""


async def test_stray_output_goes_to_stderr_and_exit_without_shutdown_is_1():
    noisy = (
        "import os, sys; from consequent_server.lsp import server; "
        "from consequent_server.lsp.features import lifecycle; "
        "usual = lifecycle.introduction; "
        "lifecycle.introduction = lambda client: os.write(1, b'stray') and usual(client); "
        "sys.exit(server.serve())"
    )
    async with raw_server([sys.executable, "-c", noisy]) as server:
        await server.initialize()
        server.send("exit")
        assert await server.process.wait() == 1
        assert await server.process.stderr.read() == b"stray"


@pytest.mark.parametrize("ending", ["closed pipe", "killed server", "dead client"])
async def test_no_process_outlives_the_server_or_its_client(ending):
    waiting = [sys.executable, "-c", "import sys; sys.stdin.read()"]
    with subprocess.Popen(waiting, stdin=subprocess.PIPE) as client:
        async with raw_server() as server:
            await server.initialize(processId=client.pid)
            workers = await server.check_a_buffer()
            if ending == "closed pipe":
                server.process.stdin.close()
            elif ending == "killed server":
                os.kill(server.process.pid, getattr(signal, "SIGKILL", signal.SIGTERM))
            else:
                client.communicate()
            assert await server.process.wait() != 0
            await all_end(workers)


FAULTY = """
import sys
from consequent.frontend.project import Project
from consequent_server.lsp.server import serve

usual = Project.analysis
Project.analysis = lambda self, path: 1 / 0 if "fault" in self.text(path) else usual(self, path)
sys.exit(serve())
"""


async def test_a_fault_of_the_checker_takes_old_verdicts_down_until_the_next_edit(tmp_path):
    async with running(tmp_path, command=[sys.executable, "-c", FAULTY]) as editor:
        buffer = await editor.check("def one: BigInt = 1")
        buffer.replace("one", "fault")
        assert await buffer.verdicts() == {}
        assert "internal error" in editor.client.messages[-1].message
        buffer.replace("fault", "two")
        assert await buffer.verdicts() == {"two": "proved"}
