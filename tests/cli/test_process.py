"""The command as a process of its own."""

import json
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

from consequent import __version__
from tests.cli.sources import GOOD, MIXED, SECOND
from tests.waiting import posix_only
from tests.workspace.bench import spec

COMMAND = [sys.executable, "-m", "consequent_server"]
TOUR = Path(__file__).parents[2] / "examples" / "tour.scala"
ENDLESS = spec(
    "def cubes(x: BigInt, y: BigInt, z: BigInt) = { x*x*x + y*y*y + z*z*z != 33 }.holds", name="Z"
)


def finished(*words, **variables):
    environment = {**os.environ, **variables}
    return subprocess.run([*COMMAND, *words], capture_output=True, env=environment, timeout=120)


def started(*words):
    pipe = subprocess.PIPE
    return subprocess.Popen([*COMMAND, *words], stdout=pipe, stderr=pipe, text=True)


def read_until(stream, start):
    return next(line for line in stream if line.startswith(start))


def test_version():
    assert finished("--version").stdout.decode().split() == ["consequent", __version__]


def test_the_output_does_not_depend_on_the_jobs(folder):
    words = ["check", str(TOUR), "--no-cache", "--format", "json"]
    one, three = finished(*words, "--jobs", "1"), finished(*words, "--jobs", "3")
    assert one.returncode == three.returncode == 1
    assert json.loads(one.stdout) == json.loads(three.stdout)


def test_the_main_process_loads_nothing_heavy(write):
    command = [sys.executable, "-X", "importtime", *COMMAND[1:], "check", write("a.scala", MIXED)]
    log = subprocess.run(command, capture_output=True, text=True, timeout=120).stderr
    loaded = set(re.findall(r"\| +([\w.]+)$", log, re.MULTILINE))
    heavy = {"tree_sitter", "z3", "consequent.smt.z3_api", "pygls", "rich", "asyncio"}
    assert loaded & heavy == {"tree_sitter"}


def test_a_terminal_without_utf8(write):
    write("a.scala", spec("def f(größe: BigInt) = { größe == größe && größe > 0 }.holds"))
    result = finished("check", "a.scala", PYTHONIOENCODING="ascii")
    _, source, marks = result.stdout.decode("ascii").splitlines()[:3]
    assert source[marks.index("^") : len(marks)] == r"gr\u00f6\u00dfe > 0"
    assert (result.returncode, result.stderr) == (1, b"")


@posix_only
def test_ctrl_c_ends_it_quietly(write):
    write("a.scala", spec(GOOD))
    write("z.scala", ENDLESS)
    with started("check", ".", "--timeout", "1000") as process:
        read_until(process.stdout, "  proved")
        process.send_signal(signal.SIGINT)
        # The workers share its standard error, so that ends only when they have all gone.
        assert (process.communicate(timeout=30)[1], process.returncode) == ("", 130)


@posix_only
def test_a_closed_pipe_ends_it_quietly(write):
    write("a.scala", spec(GOOD))
    write("z.scala", ENDLESS)
    with started("check", ".", "--timeout", "1000") as process:
        read_until(process.stdout, "  proved")
        process.stdout.close()
        assert (process.wait(timeout=30), process.stderr.read()) == (141, "")


def test_watch_follows_edits_and_new_files(write, folder):
    def replace(name, text):
        (folder / write("draft", text)).replace(folder / name)

    write("a.scala", spec(GOOD))
    with started("check", ".", "--watch") as process:
        try:
            assert read_until(process.stdout, "1 declaration").endswith("1 proved\n")
            replace("a.scala", spec(SECOND))
            assert read_until(process.stdout, "1 declaration").endswith("1 refuted\n")
            replace("b.scala", spec(GOOD, name="B"))
            assert "1 proved, 1 refuted" in read_until(process.stdout, "2 declarations")
            (folder / "a.scala").unlink()
            assert read_until(process.stdout, "1 declaration").endswith("1 proved\n")
        finally:
            process.kill()
