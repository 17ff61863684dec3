"""Checks spec files against the expectations that stand in them.

| Comment | Meaning |
| --- | --- |
| `// expect: VERDICT` | of the declaration below; `not-VERDICT` forbids one verdict |
| `// expect-fragment: inside` | all its obligations are labelled decidable; or `outside` |
| `// expect-file: error` | exit status 2, with a located error, and nothing broken is proved |
| `// flags: --timeout 1` | options of `consequent check` for this file |

An obligation that is labelled decidable may be `unknown` only for want of an input that can be run.

`python -m tests.expectations PATH…` runs them without pytest.
"""

import re
import shlex
import sys
from pathlib import Path

from consequent import Verdict, check_files
from consequent.syntax.lines import LineIndex
from consequent.workspace.documents import read, scala_files
from consequent.workspace.pool import Pool
from consequent.workspace.report import exit_code
from consequent_server.cli.arguments import parse
from tests.assumptions import unanswered

_DIRECTIVE = re.compile(r"^[ \t]*//[ \t]*(expect[\w-]*|flags):[ \t]*([^\r\n]*)", re.MULTILINE)
_COMMENTS = re.compile(r"(?:\s|//[^\r\n]*|/\*.*?\*/)*", re.DOTALL)
_FAULTS = (Verdict.ERROR, Verdict.UNSUPPORTED)
_TOO_LARGE = ("too large to run", "small enough to run")


def spec_files(*folders):
    return [Path(path) for folder in folders for path in scala_files(str(folder))]


def mismatches(path, runner):
    """What differs from the expectations, a line each."""
    text = read(str(path))
    directives = list(_DIRECTIVE.finditer(text)) if isinstance(text, str) else []
    flags = [word for it in directives if it[1] == "flags" for word in shlex.split(it[2])]
    overrides = parse(["check", str(path), "--no-cache", *flags]).overrides
    (report,) = check_files([path], overrides, runner)
    lines = LineIndex(report.text)
    return [
        f"{path}:{lines.position(offset).line + 1}: {complaint}"
        for offset, complaint in sorted(_complaints(report, directives))
    ]


def _complaints(report, directives):
    judged = set()
    expects_error = False
    for directive in directives:
        name, value = directive[1], directive[2].strip()
        if name == "expect":
            declaration = _declaration_below(report, directive.end())
            judged.add(declaration)
            if complaint := _judge(declaration, value):
                yield directive.start(), complaint
        elif name == "expect-fragment" and value in ("inside", "outside"):
            if complaint := _judge_label(_declaration_below(report, directive.end()), value):
                yield directive.start(), complaint
        elif (name, value) == ("expect-file", "error"):
            expects_error = True
        elif name != "flags":
            yield directive.start(), f"cannot read `{name}: {value}`"

    # An error elsewhere would let a `not-proved` pass for the wrong reason. That one in the
    # declaration itself is right is for `make test-scala` to confirm.
    if expects_error:
        yield from _broken_file_complaints(report)
    else:
        unjudged = [f for it in report.declarations if it not in judged for f in it.findings]
        for finding in (*report.problems, *unjudged):
            if finding.verdict is Verdict.ERROR:
                yield finding.span.start, f"unexpected error: {finding.message}"
    for declaration, check in unanswered(report):
        yield declaration.declaration.name_span.start, f"assumed, and proved by nobody: {check}"
    for declaration in report.declarations:
        for obligation in declaration.obligations:
            is_open = obligation.verdict is Verdict.UNKNOWN and obligation.decidable
            if is_open and not obligation.message.endswith(_TOO_LARGE):
                yield obligation.span.start, f"decidable, yet unknown: {obligation.message}"
            elif "internal error" in obligation.message:
                yield obligation.span.start, obligation.message


def _declaration_below(report, offset):
    start = _COMMENTS.match(report.text, offset).end()
    below = [it for it in report.declarations if it.declaration.name_span.start >= start]
    nearest = min(below, key=lambda it: it.declaration.name_span.start, default=None)
    return nearest if nearest is not None and nearest.declaration.span.start <= start else None


def _judge(declaration, expected):
    named = expected.removeprefix("not-")
    if named not in list(Verdict):
        return f"`{expected}` is not a verdict"
    if declaration is None:
        return "no declaration stands below this expectation"
    verdict = declaration.verdict
    if verdict == expected or (named != expected and verdict != named):
        return None
    reasons = "".join(f"\n    {it.full_message}" for it in declaration.findings)
    return f"expected `{declaration.name}` to be {expected}, but it is {verdict}{reasons}"


def _judge_label(declaration, expected):
    if declaration is None:
        return "no declaration stands below this expectation"
    reasons = [it.outcome.outside.reason for it in declaration.obligations if not it.decidable]
    if bool(reasons) == (expected == "outside"):
        return None
    return f"expected `{declaration.name}` to be {expected} the fragment: {reasons}"


def _broken_file_complaints(report):
    errors = [finding for finding in report.findings if finding.verdict in _FAULTS]
    if exit_code(report.verdict) != 2 or not errors:
        yield 0, "expected an error"
    for error in errors:
        around = report.declaration_at(error.span.start)
        if around is not None and around.verdict is Verdict.PROVED:
            yield error.span.start, f"`{around.name}` has an error, yet is proved"


def main(paths):
    files = [it for path in map(Path, paths) for it in (spec_files(path) or [path])]
    pool = Pool()
    try:
        found = [line for file in files for line in mismatches(file, pool)]
    finally:
        pool.close()
    print(
        "\n".join(found) or "Every verdict is the expected one: the refuted ones are bugs on show."
    )
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
