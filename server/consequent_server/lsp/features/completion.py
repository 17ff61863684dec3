"""Completion of names, also after a dot in unfinished code."""

from __future__ import annotations

import re

from lsprotocol import types

from consequent.frontend.project import Project
from consequent.ide.source.completion import completions
from consequent.ide.source.results import Completion
from consequent_server.lsp import requests
from consequent_server.lsp.session import Session

# A line often ends with one of these. An open list of completions would then swallow the Enter.
_LINE_ENDINGS = ("do", "else", "false", "finally", "match", "then", "true", "try", "with", "yield")
_LAST_WORD = re.compile(r"(?<![\w$])[a-z]{1,8}\Z")


async def completion(
    session: Session, params: types.CompletionParams
) -> types.CompletionList | None:
    answer = await requests.at_cursor(session, params.text_document.uri, params.position, _complete)
    if answer is None:
        return None
    typed, found = answer
    convert = session.converter()
    items = [convert.completion_item(item, rank) for rank, item in enumerate(found)]
    # The client then asks again after the next letter, and does not just filter this list.
    may_end_line = bool(typed) and any(word.startswith(typed) for word in _LINE_ENDINGS)
    return types.CompletionList(is_incomplete=may_end_line, items=items)


def _complete(project: Project, path: str, offset: int) -> tuple[str, tuple[Completion, ...]]:
    word = _LAST_WORD.search(project.text(path), max(offset - 8, 0), offset)
    typed = word[0] if word else ""
    if typed in _LINE_ENDINGS:
        return typed, ()
    # An editor shows its last list until the next one comes, so no list may hold such a word.
    found = completions(project, path, offset)
    return typed, tuple(item for item in found if item.label not in _LINE_ENDINGS)
