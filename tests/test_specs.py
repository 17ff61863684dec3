"""Every Scala file in these folders is a test. See expectations.py for what they hold."""

from pathlib import Path

import pytest

from tests.checking import InProcess
from tests.expectations import mismatches, spec_files

ROOT = Path(__file__).parent.parent
FOLDERS = ("tests/specs", "tests/stainless_dialect", "examples", "benchmarks/peers")
FILES = spec_files(*(ROOT / it for it in FOLDERS))


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.relative_to(ROOT).as_posix())
def test_file_gives_its_expected_verdicts(path, pool):
    assert b"// expect" in path.read_bytes(), "the file expects nothing"
    if found := mismatches(path, pool):
        pytest.fail("\n".join(found), pytrace=False)


TRUE = "def a(x: BigInt) = { x + 1 > x }.holds\n"
FALSE = "def b(x: BigInt) = { x > 0 }.holds\n"
WRAPS = "def c(x: Int) = x + 1\n"
ILL_TYPED = "def d(x: BigInt): Boolean = x\n"


@pytest.mark.parametrize(
    ("source", "complaint"),
    [
        (f"// expect: proved\n// why\n{TRUE}// expect: not-proved\n{FALSE}", None),
        (f"// flags: --no-overflow-checks\n// expect: proved\n{WRAPS}", None),
        (f"// expect-file: error\n{ILL_TYPED}", None),
        (f"// expect: proved\n{FALSE}", "expected `b` to be proved, but it is refuted"),
        (f"// expect: not-proved\n{TRUE}", "expected `a` to be not-proved, but it is proved"),
        (f"// expect: not-proved\n{ILL_TYPED}", None),
        (f"// expect: prooved\n{TRUE}", "is not a verdict"),
        (f"// expect-fragment: inside\n{TRUE}", None),
        (f"// expect-fragment: outside\n{TRUE}", "to be outside the fragment"),
        (f"// expects: proved\n{TRUE}", "cannot read"),
        (f"{TRUE}// expect: proved\n", "no declaration stands below"),
        (f"// expect: proved\ntype T = BigInt\n{TRUE}", "no declaration stands below"),
        (f"// expect-file: error\n{TRUE}", "expected an error"),
        (f"// expect: proved\n{TRUE}{ILL_TYPED}", "unexpected error"),
    ],
)
def test_the_runner_itself(source, complaint, tmp_path):
    path = tmp_path / "a.scala"
    path.write_text(f"import stainless.lang._\nobject A {{\n{source}}}\n")
    found = mismatches(path, InProcess())
    assert [complaint in line for line in found] == ([True] if complaint else [])
