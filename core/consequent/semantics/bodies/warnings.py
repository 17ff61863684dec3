"""Code that Scala reads otherwise than most people do."""

from __future__ import annotations

from consequent.semantics.notes import Fault, Notes, Parenthesize, Range
from consequent.semantics.problems import Severity
from consequent.syntax import tree


def warn_of_implication(node: tree.Infix, notes: Notes) -> None:
    """Warns of a `==>` in a chain of `&&` or `||`, where it binds tighter than it seems to."""
    connective = node.operators[0].text
    for operand in node.operands:
        if not isinstance(operand, tree.Infix):
            continue
        for position, arrow in enumerate(operand.operators):
            if arrow.text != "==>":
                continue
            if operand is node.operands[0]:
                written, read = f"a ==> b {connective} c", f"(a ==> b) {connective} c"
                conclusion = Range(operand.operands[position + 1].start, node.end)
                meant = Parenthesize("Parenthesize the conclusion", conclusion)
            else:
                written, read = f"a {connective} b ==> c", f"a {connective} (b ==> c)"
                premise = Range(node.start, operand.operands[position].end)
                meant = Parenthesize("Parenthesize the premise", premise)
            whole = Range(operand.start, operand.end)
            kept = Parenthesize("Parenthesize the implication, as it is read", whole)
            message = f"`==>` binds tighter than `{connective}`: `{written}` is read as `{read}`"
            fixes = meant, kept
            notes.faults.append(Fault(Severity.WARNING, arrow.start, arrow.end, message, fixes))


def warn_of_partial_claim(body: tree.Statement, notes: Notes) -> None:
    """`if (a) b else { c }.holds` claims nothing about `b`, nor `a && b.holds` about `a`."""
    while isinstance(body, tree.Block) and body.statements:
        body = body.statements[-1]
    if isinstance(body, tree.If) and body.otherwise is not None:
        if any(_claim(branch.body) for branch in body.branches):
            return
        claim, part = _claim(body.otherwise), "the `else` branch"
    elif isinstance(body, tree.Infix) and body.operators[-1].text in (
        "&&",
        "||",
        "==>",
        "==",
        "!=",
    ):
        if any(map(_claim, body.operands[:-1])):
            return
        claim, part = _claim(body.operands[-1]), "the last operand"
    else:
        return
    if claim is not None:
        name = claim.name
        fix = Parenthesize("Apply it to the whole expression", Range(body.start, claim.target.end))
        message = f"`{name.text}` applies to {part} alone"
        notes.faults.append(Fault(Severity.WARNING, name.start, name.end, message, (fix,)))


def _claim(node: tree.Expr) -> tree.Select | None:
    selection = node.function if isinstance(node, tree.Apply) else node
    if isinstance(selection, tree.Select) and selection.name.text in ("holds", "ensuring"):
        return selection
    return None
