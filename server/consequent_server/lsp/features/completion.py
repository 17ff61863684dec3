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
_WORD_STARTS = re.compile(r"[A-Z]|(?<![A-Za-z])[a-z]")


async def completion(
    session: Session, params: types.CompletionParams
) -> types.CompletionList | None:
    uri, position = params.text_document.uri, params.position
    try:
        answer = await requests.at_cursor(session, uri, position, _complete, hurried=True)
    except requests.StillOpening:
        return types.CompletionList(is_incomplete=True, items=[])
    if answer is None:
        return None
    typed, found = answer
    # An editor filters a complete list as the user types. An incomplete one it asks for again, but
    # it shows the old one meanwhile. So that is only for a list that would stay open otherwise.
    endings = [word for word in _LINE_ENDINGS if typed and word.startswith(typed)]
    if typed in endings:
        # Not an empty list, in whose place VS Code would offer the words of the file.
        found = [item for item in found if not _matches(typed, item.label)]
    stays_open = any(_matches(word, item.label) for word in endings for item in found)
    convert = session.converter()
    items = [convert.completion_item(item, rank) for rank, item in enumerate(found)]
    return types.CompletionList(is_incomplete=stays_open, items=items)


def _complete(project: Project, path: str, offset: int) -> tuple[str, list[Completion]]:
    word = _LAST_WORD.search(project.text(path), max(offset - 8, 0), offset)
    found = completions(project, path, offset)
    return word[0] if word else "", [item for item in found if item.label not in _LINE_ENDINGS]


def _matches(typed: str, label: str) -> bool:
    """Whether an editor may offer the label: it has those letters, from the start of a word."""
    start = _WORD_STARTS.finditer(label)
    first = next((it for it in start if it[0].lower() == typed[0]), None)
    if first is None:
        return False
    letters = iter(label[first.start() :].lower())
    return all(letter in letters for letter in typed)
