"""The parameters of the call around an offset."""

from __future__ import annotations

import re
from dataclasses import replace

from consequent.frontend.project import Project
from consequent.frontend.revision import Revision
from consequent.ide.source import cursor, labels
from consequent.ide.source.results import Signature, SignatureHelp
from consequent.semantics import builtins
from consequent.semantics.symbols import FunctionSymbol
from consequent.syntax.masking import mask

_CALLEE = re.compile(r"(?:([\w$]+)(?:\[[^()]*\])?|[)\]`])\Z")
_NAMED = re.compile(r"\s*([\w$]+)\s*=(?![=>])")
_NOT_CALLEES = ("if", "while", "for", "match", "else", "case", "yield", "then")


def signature_help(project: Project, path: str, offset: int) -> SignatureHelp | None:
    code = mask(project.text(path)).code
    found = _open_call(code, offset)
    if found is None:
        return None
    opening, word, starts = found
    named = _NAMED.match(code, starts[-1], offset)
    # The argument at the cursor, and the closing parenthesis, may have yet to be typed.
    argument = "" if code[starts[-1] : offset].strip()[-1:] not in ("", "=") else "???"
    for inserted in dict.fromkeys(("", argument, f"{argument})")):
        revision = cursor.with_insertion(project, path, offset, inserted)
        help_ = _help(revision, path, opening, len(starts) - 1, named[1] if named else None, word)
        if help_ is not None:
            return help_
    return None


def _open_call(code: str, offset: int) -> tuple[int, str | None, list[int]] | None:
    """The `(` of the innermost call, the word before it, and where its arguments start."""
    depth = 0
    starts: list[int] = []
    for position in range(offset - 1, max(offset - 20_000, -1), -1):
        character = code[position]
        if character in ")]}":
            depth += 1
        elif character == "," and depth == 0:
            starts.insert(0, position + 1)
        elif character in "([{":
            if depth:
                depth -= 1
                continue
            callee = _CALLEE.search(code, max(position - 200, 0), position)
            if character == "(" and callee is not None and callee[1] not in _NOT_CALLEES:
                return position, callee[1], [position + 1, *starts]
            starts = []
    return None


def _help(
    revision: Revision, path: str, opening: int, argument: int, named: str | None, word: str | None
) -> SignatureHelp | None:
    inspection = cursor.inspect_at(revision, path, opening)
    if inspection is None:
        return None
    position = opening - inspection.symbol.member.offset
    form = builtins.FORMS.get(word or "") or builtins.SUFFIX_FORMS.get(word or "")
    uses = inspection.body.notes.uses
    before = max(
        (use for use in uses if use.end <= position), key=lambda use: use.end, default=None
    )
    own = next((use for use in uses if use.reference.key == word and not use.reference.path), None)
    if (
        form is not None
        and own is not None
        and not (before and before.end == position and before.reference.path)
    ):
        parameter = form[0].find("(") + 1, form[0].rfind(")")
        return SignatureHelp(
            (Signature(form[0], (parameter,) if parameter[0] else (), form[1]),), 0, 0
        )
    around = [call for call in inspection.seen.calls if call.at.start <= position < call.at.end]
    if not around:
        return None
    innermost = min((call.at.end, -call.at.start) for call in around)
    calls = [call for call in around if (call.at.end, -call.at.start) == innermost]
    shown = [call for call in calls if not call.is_chosen] or calls[:1]
    signatures = []
    for call in shown:
        symbol = (
            revision.symbol(call.reference) if call.reference and not call.reference.part else None
        )
        result = call.signature.result
        if result is None and isinstance(symbol, FunctionSymbol):
            result = labels.result_type(revision, symbol)
        label = labels.signature_label(call.name, call.signature, result, call.position)
        signatures.append(replace(label, docs=labels.docs(symbol)))
    chosen = [call.reference for call in calls if call.is_chosen]
    fitting = [i for i, signature in enumerate(signatures) if len(signature.parameters) > argument]
    active = next(
        (i for i in fitting if shown[i].reference in chosen), fitting[0] if fitting else 0
    )
    lists = shown[active].signature.lists
    params = lists[shown[active].position].params if lists else ()
    names = [param.name for param in params]
    if named in names:
        argument = names.index(named)
    elif params and params[-1].repeated:
        argument = min(argument, len(params) - 1)
    return SignatureHelp(tuple(signatures), active, argument)
