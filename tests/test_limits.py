"""The promises of docs/limits.md, from source text to verdict."""

import json
import random
import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks.large_programs import IMPORTS, SHAPES
from consequent import Overrides, Verdict, check_text
from consequent.syntax import limits
from consequent.vcgen.outcome import Outcome
from consequent.workspace.workspace import Workspace
from tests.checking import check, verdicts
from tests.syntax.mutations import mutate

EXAMPLES = sorted((Path(__file__).parents[1] / "examples").glob("*.scala"))
FINE = "def fine(x: BigInt) = { x + 1 }.ensuring(_ > x)\n"
MANY = 200_000
PAST_A_LIMIT = {
    "unclosed": "def f = " + "(" * MANY,
    "nested": "def f = " + "{" * MANY + "1" + "}" * MANY,
    "literal": f"def f = List({'1, ' * MANY}1)",
    "classes": "object A {" * MANY,
    "digits": f"def f = BigInt({'9' * 2 * limits.MAX_DIGITS})",
    "errors": "def f( =\n" * MANY,
    "garbage": "".join(random.Random(0).choices("abc def(){}[]=>.,:\n\"'@ 1", k=5 * MANY)),
    "file": " " * (limits.MAX_FILE_LENGTH + 1),
}
# Far above what a refusal needs, and far below what reading any of these in full would.
CAPS = {"RLIMIT_CPU": 60, "RLIMIT_DATA": 2**30}


@pytest.mark.parametrize("name", SHAPES)
def test_large_programs_are_decided(name, pool):
    report = check_text(SHAPES[name].source(), Overrides(cache=False, timeout=60), pool)
    found = verdicts(report)
    assert (found.pop("good"), found.pop("bad")) == ("proved", "refuted")
    assert set(found.values()) <= {"proved"}


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")
@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_a_refusal_names_the_limit_under_caps_on_time_and_memory(name, tmp_path):
    import resource

    def cap():
        for kind, most in CAPS.items():
            resource.setrlimit(getattr(resource, kind), (most, most))

    path = tmp_path / "large.scala"
    path.write_text(IMPORTS + PAST_A_LIMIT[name], encoding="utf-8")
    command = [sys.executable, "-m", "consequent_server", "check", path, "--format=json"]
    run = subprocess.run(command, capture_output=True, text=True, preexec_fn=cap)
    assert (run.returncode, run.stderr) == (2, "")
    (file,) = json.loads(run.stdout)["files"]
    assert any("limit" in error["message"] for error in file["errors"])


def test_a_refused_function_keeps_its_signature_and_proves_nothing():
    long = f"def long(x: BigInt): BigInt = {{ x {'+ 1 ' * MANY} }}.ensuring(_ > x)\n"
    caller = "def caller(x: BigInt) = { long(x) - long(x) }.ensuring(_ == 0)\n"
    found = verdicts(check(long + caller + FINE))
    assert found == {"long": "error", "caller": "conditional", "fine": "proved"}


def test_a_case_in_refused_text_still_counts():
    source = f"""\
sealed trait Shape
case class Dot() extends Shape
case class Line({"".join(f"end{n}: BigInt, " for n in range(10_000))}last: BigInt) extends Shape
def onlyDots(shape: Shape) = {{ shape == Dot() }}.holds
"""
    assert verdicts(check(source))["onlyDots"] in ("error", "unsupported")


def test_comments_do_not_count_toward_the_length_of_a_member():
    assert verdicts(check(f"def f = {{\n/* {'x ' * MANY} */ true }}.holds")) == {"f": "proved"}


class Credulous:
    """Proves every obligation, so that only the front end stands in the way."""

    def submit(self, jobs):
        for job in jobs:
            job.deliver(Outcome(Verdict.PROVED))


def damaged_reports(path, count):
    original, rng = path.read_text(encoding="utf-8"), random.Random(path.stem)
    with Workspace(Overrides(cache=False), runner=Credulous()) as workspace:
        workspace.track("damaged.scala")
        for _ in range(count):
            workspace.set_text("damaged.scala", mutate(original, rng))
            workspace.finish()
            yield workspace.report("damaged.scala")


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_no_damaged_declaration_is_proved(path):
    errors = 0
    for report in damaged_reports(path, 50):
        for finding in (it for it in report.findings if it.verdict is Verdict.ERROR):
            errors += 1
            assert 0 <= finding.span.start <= finding.span.end <= len(report.text)
            # A class's own text, such as its invariant, ends where its first method starts.
            before = [
                it for it in report.declarations if it.declaration.span.start <= finding.span.start
            ]
            last = max(before, key=lambda it: it.declaration.span.start, default=None)
            if last is not None and finding.span.start < last.declaration.span.end:
                assert last.verdict in (Verdict.ERROR, Verdict.UNSUPPORTED), report.text
    assert errors
