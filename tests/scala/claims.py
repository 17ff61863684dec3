"""What our checker and our interpreter say about a program, before Scala sees it."""

import re
import shlex
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random

from consequent import Verdict, check_files, check_text
from consequent.interpreter import Failed, Interpreter, Rejected, Returned
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.printing import show_sort
from consequent.ir.program import bare_name
from consequent.ir.references import callees
from consequent_server.cli.arguments import parse
from tests.checking import InProcess
from tests.scala.values import (
    OPAQUE,
    NoValue,
    arguments_expression,
    as_source,
    canonical,
    random_arguments,
)

FAULTS = (Verdict.ERROR, Verdict.UNSUPPORTED)

_SOLVER_SECONDS = 0.15
_RUN_SECONDS = 0.02
_SAMPLES = 6
_ATTEMPTS = 30
_FLAGS = re.compile(r"^[ \t]*//[ \t]*flags:(.*)", re.MULTILINE)
_OF_UNSEEN = ("#unseen", "#super")
_NOT_RUN = ("overflow", "termination", "consistency", "solve", "choice")
_ASSIGNMENT = re.compile(r"[\w.()]+\s*[-+*/%|&^]?=(?!=)")


@dataclass(frozen=True)
class Program:
    name: str
    text: str
    path: Path | None = None  # of a file, which can import from the files beside it
    group: str = "files"  # or the family of a generated program

    def line(self, offset):
        return self.text.count("\n", 0, offset) + 1


@dataclass(frozen=True)
class Arguments:
    shown: str
    expression: str
    values: str | None = None  # what the expression must build, in the form of `canonical`


@dataclass(frozen=True)
class Sample:
    """A run of the interpreter, in which `Int` wraps as on the JVM."""

    arguments: Arguments
    value: str | None = None
    failure: str | None = None
    postcondition_of: str | None = None  # the function, if that is what fails


@dataclass(frozen=True)
class Counterexample:
    arguments: Arguments
    message: str
    may_escape: bool  # it fails in a lambda, which the call may return without applying
    postcondition_of: str | None  # the function, if that is what fails


@dataclass(frozen=True)
class Claim:
    """What we say about one declaration."""

    name: str
    at: int  # the offset of the name
    span: range
    is_val: bool
    verdict: Verdict
    faults: tuple[str, ...]
    trusts_user: bool  # its proof rests on an axiom, or on a contract that nobody checks
    samples: tuple[Sample, ...]
    counterexamples: tuple[Counterexample, ...]


@dataclass(frozen=True)
class Claims:
    program: Program
    imported: tuple[str, ...]  # the texts of the files that it imports
    declarations: tuple[Claim, ...]
    errors: tuple[tuple[int, str], ...]  # of syntax and types, with their offsets
    verdict: Verdict


def claims_about(program):
    report = _check(program)
    analysis = report.analysis
    interpreter = Interpreter(analysis.program, overflow_checks=False)
    unread = _unread_functions(report)
    erased = _erased_checks(report)
    errors = [(it.span.start, it.message) for it in report.findings if it.verdict is Verdict.ERROR]
    return Claims(
        replace(program, text=report.text),
        tuple(Path(path).read_text(encoding="utf-8") for path in analysis.imports),
        tuple(_claim(it, report, interpreter, unread, erased) for it in report.declarations),
        tuple(errors),
        report.verdict,
    )


def _check(program):
    flags = [word for line in _FLAGS.findall(program.text) for word in shlex.split(line)]
    overrides = parse(["check", "x", "--no-cache", *flags]).overrides
    overrides = replace(overrides, timeout=min(overrides.timeout or 1e9, _SOLVER_SECONDS))
    if program.path is None:
        return check_text(program.text, overrides, InProcess())
    return check_files([program.path], overrides, InProcess())[0]


def _unread_functions(report):
    """Those in a declaration that is an `error` or `unsupported`. We claim no meaning for them."""
    faulty = [it.declaration.span for it in report.declarations if it.verdict in FAULTS]
    return {
        function
        for it in (declared.declaration for declared in report.declarations)
        if any(span.start <= it.name_span.start < span.end for span in faulty)
        for function in it.functions
    }


def _erased_checks(report):
    """The JVM runs no invariant of a loop, and that of a class only when it builds an instance."""
    return {
        it.obligation.target
        for declaration in report.declarations
        for it in declaration.obligations
        if it.kind == "invariant"
        and (it.obligation.target.kind != it.kind or _ASSIGNMENT.match(report.text, it.span.start))
    }


def _claim(report, file, interpreter, unread, erased):
    declaration, program = report.declaration, file.analysis.program
    samples, counterexamples = (), ()
    if declaration.functions and report.verdict not in FAULTS:
        function = program.functions[declaration.functions[0]]
        # Functions with equal parameter types get equal arguments, which scalac then compiles once.
        random = Random(f"{[show_sort(it.sort, program) for it in function.params]} {file.text}")
        # A run without an answer may never end on the JVM, and can contradict only a proof.
        samples = tuple(
            it
            for it in _samples(function, program, interpreter, random, unread, erased)
            if it.value or it.failure or report.verdict is Verdict.PROVED
        )
        counterexamples = tuple(_counterexamples(report, function, program, erased))
    return Claim(
        report.name,
        declaration.name_span.start,
        range(declaration.span.start, declaration.span.end),
        file.text[: declaration.name_span.start].split()[-1:] == ["val"],
        report.verdict,
        tuple(it.message for it in report.findings if it.verdict in FAULTS),
        any(not it.is_built_in for it in report.trusted),
        samples,
        counterexamples,
    )


def _arguments(texts, sorts, program):
    return Arguments(", ".join(texts), arguments_expression(texts, sorts, program))


def _counterexamples(report, function, program, erased):
    """Those of checks that exist at run time, and that need no invented results."""
    sorts = [param.sort for param in function.params]
    for obligation in report.obligations:
        witness = obligation.witness
        if obligation.verdict is not Verdict.REFUTED or obligation.kind in _NOT_RUN:
            continue
        if not witness.calls and obligation.obligation.target not in erased:
            # The parameters of a method that has overrides are among the inner values.
            texts = [it.value for it in (*witness.parameters, *witness.inner)]
            if any("{ /* " in text for text in texts):
                continue  # an instance of a class without a name
            if len(texts) < len(sorts):  # a default argument fails, and no call takes that here
                continue
            arguments = _arguments(texts[: len(sorts)], sorts, program)
            owner = report.name if obligation.kind == "postcondition" else None
            yield Counterexample(arguments, obligation.message, len(texts) > len(sorts), owner)


def _samples(function, program, interpreter, random, unread, erased):
    """Runs that meet the precondition, if a few attempts find them, and one that does not."""
    sorts = [param.sort for param in function.params]
    is_determined = _is_determined(function, program, unread)
    seen, admitted, rejected = set(), 0, False
    for attempt in range(_ATTEMPTS if sorts else 1):
        try:
            values = random_arguments(random, sorts, program, attempt)
            if values in seen:
                continue
            seen.add(values)
            budget = Budget(_RUN_SECONDS)
            if not all(map(interpreter.accepts, values, sorts, [budget] * len(sorts))):
                continue
            result = interpreter.call(function.name, values, budget)
        except NoValue:
            continue
        except OutOfBudget:
            admitted += 1  # so that a function that loops is not tried again and again
        else:
            if isinstance(result, Rejected) and rejected:
                continue
            arguments = _arguments(as_source(values, sorts, program), sorts, program)
            built = ", ".join(canonical(*it, program) for it in zip(values, sorts, strict=True))
            sample = Sample(replace(arguments, values=built))
            is_claimed = is_determined and not (
                isinstance(result, Failed) and result.target in erased
            )
            yield _with_result(sample, result, function, program) if is_claimed else sample
            rejected |= isinstance(result, Rejected)
            admitted += not isinstance(result, Rejected)
        if admitted == _SAMPLES:
            return


def _with_result(sample, result, function, program):
    match result:
        case Returned(value):
            sort = function.result.sort
            if function.outputs:  # the new values of the arguments are not read back
                value, sort = value.fields[0], sort.args[0]
            text = canonical(value, sort, program)
            return sample if OPAQUE in text else replace(sample, value=text)
        case Failed(target):
            owner = bare_name(target.function) if target.kind == "postcondition" else None
            failure = f"failed ({target.kind} in {target.function})"
            return replace(sample, failure=failure, postcondition_of=owner)
        case Rejected(reason):
            return replace(sample, failure=f"rejected ({reason})")
    return sample


def _is_determined(function, program, unread):
    """Whether all that it can call has a body that we read, so that we claim its results."""
    reached, pending = {function.name}, [function]
    while pending:
        caller = pending.pop()
        if caller.body is None or caller.name in unread:
            return False
        # No argument is an instance of an unseen subclass, so no run comes to its methods.
        found = {it for it in callees(program, caller) if not it.endswith(_OF_UNSEEN)} - reached
        reached |= found
        pending += (program.functions[name] for name in found)
    return True
