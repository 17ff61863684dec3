"""An analysis that is paused and resumed gives what an undisturbed one gives."""

import random
from pathlib import Path

import pytest

from consequent.frontend.project import Project
from consequent.pausing import Paused, pausable

CASES = Path(__file__).parent / "cases"
CHAIN = "".join(f"  def f{n} = f{n + 1} + 1\n" for n in range(20))
FILES = {
    "use.spec.scala": f"object Use {{\n{CHAIN}  def f20 = Lib.one\n}}\n",
    "import.spec.scala": "import Lib._\nobject Import {\n  def three = one + two\n}\n",
    "lib.scala": "object Lib {\n  def one = BigInt(1)\n  def two = one + one\n}\n",
    "methods.spec.scala": (CASES / "methods.scala").read_text(),
}


def _project():
    project = Project()
    for path, text in FILES.items():
        project.set_text(path, text)
    return project


def _contents(analysis):
    functions = analysis.program.functions
    bodies = [functions[name] for it in analysis.declarations for name in it.functions]
    return analysis.declarations, analysis.problems, analysis.imports, bodies


@pytest.mark.parametrize("path", ["use.spec.scala", "import.spec.scala", "methods.spec.scala"])
@pytest.mark.parametrize("likelihood", [1, 0.3])
def test_pauses_change_nothing(path, likelihood):
    expected = _contents(_project().analysis(path))
    project, chance, analysis, pauses = _project(), random.Random(0), None, 0
    while analysis is None:
        try:
            with pausable(lambda: chance.random() < likelihood):
                analysis = project.analysis(path)
        except Paused:
            pauses += 1
            assert pauses < 2000, "it makes no progress"
    assert pauses >= len(analysis.declarations) * likelihood / 2
    assert _contents(analysis) == expected
