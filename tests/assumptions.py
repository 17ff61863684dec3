"""Checks that somebody answers for every check that the solver assumes to have passed."""

from consequent.ir.budget import Budget
from consequent.ir.expressions import CheckKind
from consequent.ir.program import Role
from consequent.smt.theories.context import Context
from consequent.smt.theories.programs.calls import Policy
from consequent.smt.theories.programs.evaluator import Evaluator
from consequent.smt.theories.programs.frames import Frame
from consequent.vcgen.checks import is_partial_axiom, requirements


def unanswered(report):
    """The checks that evaluating a function of this file assumes, and that nobody answers for."""
    program = report.analysis.program
    listed = {}

    def is_answered(check):
        owner = program.functions[check.function]
        if owner.library or owner.broken or owner.role is Role.SOLVE:
            return True  # each is a premise of the proof, which is then trusted or conditional
        if owner.role is Role.AXIOM:
            return is_partial_axiom(program, owner)  # so each call of it has an obligation
        if owner.body is None and check.kind is CheckKind.POSTCONDITION:
            return True  # trusted, or the obligation of a `choose` where it stands
        if owner.name not in listed:
            listed[owner.name] = {it.target for it in requirements(program, owner, ())}
        return check in listed[owner.name]

    for declaration in report.declarations:
        names = dict.fromkeys(it.obligation.target.function for it in declaration.obligations)
        is_readable = declaration.verdict not in ("error", "unsupported")
        for name in (names or declaration.declaration.functions) if is_readable else ():
            evaluator = _evaluated(program, program.functions[name])
            for check in evaluator.assumed:
                is_premise = check.function == name or check.function in evaluator.calls.touched
                if not (is_premise and is_answered(check)):
                    yield declaration, check


def _evaluated(program, function):
    """Evaluates the function and its lambdas at unknown arguments, and solves nothing."""
    evaluator = Evaluator(Context(program, Budget()), Policy(function.name))
    terms, frame = evaluator.terms, Frame(function.name)
    for variable in (*function.params, function.result):
        frame.variables[variable.index] = terms.fresh(frame.sort(variable.sort))
    for expr in function.expressions():
        evaluator.evaluate(expr, frame, terms.true)
    for closure in list(evaluator.context.classification.places):
        if closure.head.name in ("CLOSURE", "FORALL"):
            shape = evaluator.closures.shapes[closure.data]
            args = tuple(terms.fresh(shape.frame.sort(it.sort)) for it in shape.node.params)
            evaluator.closures.enter(closure, args, frame.origin, terms.true)
    return evaluator
