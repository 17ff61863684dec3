"""How a request gets what it needs: its own analysis in slices, and verdicts if they come soon."""

from __future__ import annotations

import asyncio
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TypeVar

from lsprotocol import types

from consequent.frontend.project import Project
from consequent.workspace.report import FileReport
from consequent_server.lsp.document import Document
from consequent_server.lsp.session import Session

T = TypeVar("T")

# How long a request that can wait stands back for the verdicts of the last edit.
_PATIENCE_SECONDS = 0.3
_PAUSE_SECONDS_PER_CHARACTER = 3e-6
# How long a hurried request goes on while a file is being opened. This is CPU time, so that a
# busy machine alone withholds no answer.
_HURRIED_SECONDS = 0.4


class StillOpening(Exception):
    """A hurried request needs more than has been read so far."""


async def at_cursor(
    session: Session,
    uri: str,
    position: types.Position,
    query: Callable[[Project, str, int], T],
    *,
    hurried: bool = False,
) -> T | None:
    """Asks about a path and an offset, through `compute`. None outside a spec file."""
    document = session.spec_document(uri)
    if document is None:
        return None
    offset = session.converter().offset(document.path, position)
    work = partial(query, session.workspace.project, document.path, offset)
    return await compute(session, document, work, hurried=hurried)


async def compute(
    session: Session, document: Document, work: Callable[[], T], *, hurried: bool = False
) -> T:
    """Does the analysis that a request about the document needs, while others are answered.

    A `hurried` request is one that the editor sends by itself, and whose answer is of no use later.
    It raises `StillOpening` rather than wait for a large project to be read.
    """
    deadline = time.process_time() + _HURRIED_SECONDS

    def for_this_text() -> T:
        session.require_current(document)
        if hurried and session.is_opening and time.process_time() > deadline:
            raise StillOpening
        return work()

    return await session.slices.run(for_this_text)


async def stand_back(session: Session, document: Document) -> None:
    """Lets the verdicts of the last edit go first, if they come soon."""
    # Once analysis has taken that long, no further request waits for it.
    since = (
        asyncio.get_running_loop().time()
        if document.path in session.reports
        else session.changed_at
    )
    with suppress(TimeoutError):
        async with asyncio.timeout_at(since + _PATIENCE_SECONDS):
            await session.until(
                lambda: not session.is_current(document) or session.is_settled(document.path)
            )
    session.require_current(document)


async def wait_for_pause(session: Session, document: Document) -> None:
    """For work on a whole file, which would hold up the next keystroke in a large one."""
    await stand_back(session, document)
    pause = len(document.text) * _PAUSE_SECONDS_PER_CHARACTER
    await asyncio.sleep(session.edited_at + min(pause, 1) - asyncio.get_running_loop().time())
    session.require_current(document)


async def report(session: Session, document: Document) -> FileReport | None:
    """As far as it has got after `stand_back`. None if the text is still being analysed."""
    await stand_back(session, document)
    return session.reports.get(document.path)


async def report_for_view(
    session: Session, document: Document, *, refreshes: bool
) -> FileReport | None:
    """For lenses and hints. Only a client that never `refreshes` them waits for analysis."""
    if not refreshes:
        await wait_for_analysis(session)
    found = await report(session, document)
    session.owes_views |= found is None
    return found


async def wait_for_analysis(session: Session) -> None:
    await session.until(lambda: not session.is_analysing)
