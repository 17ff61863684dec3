"""Each file in cases/ is a test. Its comments say all that the checker may find in it:

`// error: text`, `// unsupported: text`, `// warning: text`  a problem that starts on this line
`// gives: true`, `// gives: 3`                               the value of the definition here
`// fails: kind`                                              the check at which its run stops
"""

import re
from pathlib import Path

import pytest

from consequent.frontend.project import analyze_text
from consequent.interpreter import Failed, Interpreter, Returned
from consequent.ir.budget import Budget
from consequent.semantics.files import library_files
from tests.semantics.sources import line_of, problems_of
from tests.semantics.well_formed import check_analysis

HERE = Path(__file__).parent
NOTE = re.compile(r"// (error|unsupported|warning|gives|fails): (.*?)(?= // |$)", re.MULTILINE)


@pytest.mark.parametrize("path", sorted(HERE.glob("cases/*.scala")), ids=lambda path: path.stem)
def test_case(path):
    text = path.read_text(encoding="utf-8")
    analysis = analyze_text(text)
    check_analysis(analysis)
    notes = [(line_of(text, found.start()), found[1], found[2]) for found in NOTE.finditer(text)]
    found = [(line_of(text, p.span.start), p.severity, p.message) for p in problems_of(analysis)]
    for declaration in analysis.declarations:
        line = line_of(text, declaration.name_span.start)
        if not declaration.problems and any(
            n[0] == line and n[1] in ("gives", "fails") for n in notes
        ):
            found.append((line, *run(analysis, declaration.functions[0])))

    def matches(note, finding):
        is_exact = note[1] in ("gives", "fails")
        return note[:2] == finding[:2] and (
            note[2] == finding[2] if is_exact else note[2] in finding[2]
        )

    unexpected = [finding for finding in found if not any(matches(n, finding) for n in notes)]
    missing = [note for note in notes if not any(matches(note, finding) for finding in found)]
    assert notes
    assert (unexpected, missing) == ([], [])


def run(analysis, function):
    result = Interpreter(analysis.program).call(function, [], Budget())
    if isinstance(result, Returned):
        return "gives", str(result.value).lower()
    return "fails", result.target.kind if isinstance(result, Failed) else str(result)


def test_the_specs_lower_to_well_formed_functions():
    for path in [*HERE.parent.glob("specs/*.scala"), *HERE.parent.glob("specs/pitfalls/*.scala")]:
        check_analysis(analyze_text(path.read_text(encoding="utf-8")))


@pytest.mark.parametrize("file", library_files(), ids=lambda file: Path(file.path).stem)
def test_a_library_file_is_ordinary_when_it_is_the_one_checked(file):
    analysis = analyze_text(file.text, file.path)
    check_analysis(analysis)
    assert problems_of(analysis) == []
    for declaration in analysis.declarations:
        header = file.text[declaration.span.start : declaration.name_span.start]
        assert "@intrinsic" not in header
        assert analysis.program.functions[declaration.functions[0]].library == (
            "@library" in header
        )
