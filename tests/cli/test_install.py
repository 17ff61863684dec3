"""The package as users get it, away from the checkout. `make test-install` runs this."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SPEC = """import stainless.lang._
import stainless.collection._
object Installed {
  def library(xs: List[BigInt]) = { xs.take(2).size <= 2 }.holds
  def wrong(xs: List[BigInt]) = { xs.take(2).size == 2 }.holds
}
"""

pytestmark = pytest.mark.install


def pip(*words):
    subprocess.run([sys.executable, "-m", "pip", "-q", *map(str, words)], check=True)


def wheel(folder):
    pip("wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    return next(folder.glob("*.whl"))


def git_url(_folder):
    return f"git+{ROOT.as_uri()}"


@pytest.fixture(scope="module", params=[wheel, git_url])
def command(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed here")
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", folder / "venv"], check=True)
    pip("--python", folder / "venv", "install", request.param(folder))
    return shutil.which(
        "consequent", path=folder / "venv" / ("Scripts" if os.name == "nt" else "bin")
    )


def test_check(command, write):
    words = [command, "check", write("a.scala", SPEC), "--format", "json"]
    result = subprocess.run(words, capture_output=True, timeout=120)
    (file,) = json.loads(result.stdout)["files"]
    assert [it["verdict"] for it in file["declarations"]] == ["proved", "refuted"]
    assert result.returncode == 1


def test_serve(command, folder):
    pipe = subprocess.PIPE
    with subprocess.Popen([command, "serve", "--stdio"], stdin=pipe, stdout=pipe) as server:

        def send(method, params=None, **request):
            body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **request})
            server.stdin.write(f"Content-Length: {len(body)}\r\n\r\n{body}".encode())
            server.stdin.flush()

        def receive(is_wanted):
            while True:
                length = int(server.stdout.readline().split(b":")[1])
                while server.stdout.readline().strip():
                    pass
                if is_wanted(message := json.loads(server.stdout.read(length))):
                    return message

        send("initialize", {"processId": None, "rootUri": None, "capabilities": {}}, id=1)
        receive(lambda message: message.get("id") == 1)
        send("initialized", {})
        uri = (folder / "a.scala").as_uri()
        document = {"uri": uri, "languageId": "scala", "version": 1, "text": SPEC}
        send("textDocument/didOpen", {"textDocument": document})
        published = receive(lambda message: message.get("params", {}).get("diagnostics"))
        (diagnostic,) = published["params"]["diagnostics"]
        assert diagnostic["message"].startswith("the lemma `wrong` is false")
        send("shutdown", id=2)
        receive(lambda message: message.get("id") == 2)
        send("exit")
        assert server.wait(timeout=30) == 0
