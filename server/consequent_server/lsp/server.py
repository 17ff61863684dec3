"""`consequent serve`: the language server, on stdio."""

from __future__ import annotations

import asyncio
import logging
import signal
import sys
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any, BinaryIO

from lsprotocol import types

from consequent import tuning
from consequent.workspace.enums import speed_up_enums
from consequent_server.lsp import extensions, progress
from consequent_server.lsp.connection import Connection
from consequent_server.lsp.features import (
    code_actions,
    code_lenses,
    commands,
    completion,
    configuration,
    disk,
    hover,
    inlay_hints,
    lifecycle,
    navigation,
    rename,
    semantic_tokens,
    signature_help,
    statistics,
    symbols,
    text_sync,
)
from consequent_server.lsp.garbage import GarbageCollector
from consequent_server.lsp.session import Session
from consequent_server.lsp.stdio import claim_stdio, read_frames

_HANDLERS: Mapping[str, Callable[[Session, Any], object]] = {
    types.INITIALIZED: lifecycle.initialized,
    types.SHUTDOWN: lifecycle.shutdown,
    types.TEXT_DOCUMENT_DID_OPEN: text_sync.did_open,
    types.TEXT_DOCUMENT_DID_CHANGE: text_sync.did_change,
    types.TEXT_DOCUMENT_DID_CLOSE: text_sync.did_close,
    types.TEXT_DOCUMENT_DID_SAVE: disk.did_save,
    types.WORKSPACE_DID_CHANGE_WATCHED_FILES: disk.did_change_watched_files,
    types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS: disk.did_change_folders,
    types.WORKSPACE_DID_CHANGE_CONFIGURATION: configuration.did_change_configuration,
    types.TEXT_DOCUMENT_HOVER: hover.hover,
    types.TEXT_DOCUMENT_CODE_ACTION: code_actions.code_actions,
    types.TEXT_DOCUMENT_CODE_LENS: code_lenses.code_lenses,
    types.TEXT_DOCUMENT_INLAY_HINT: inlay_hints.inlay_hints,
    types.TEXT_DOCUMENT_DEFINITION: navigation.definition,
    types.TEXT_DOCUMENT_REFERENCES: navigation.references,
    types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT: navigation.highlights,
    types.TEXT_DOCUMENT_PREPARE_RENAME: rename.prepare_rename,
    types.TEXT_DOCUMENT_RENAME: rename.rename,
    types.TEXT_DOCUMENT_DOCUMENT_SYMBOL: symbols.document_symbols,
    types.WORKSPACE_SYMBOL: symbols.workspace_symbols,
    types.TEXT_DOCUMENT_COMPLETION: completion.completion,
    types.TEXT_DOCUMENT_SIGNATURE_HELP: signature_help.signature_help,
    types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL: semantic_tokens.semantic_tokens,
    types.WINDOW_WORK_DONE_PROGRESS_CANCEL: progress.cancel,
    extensions.STATISTICS: statistics.statistics,
}


def serve() -> int:
    """Runs until the client leaves. The exit code is 0 only after an orderly shutdown."""
    incoming, outgoing = claim_stdio()
    logging.basicConfig(format="consequent: %(message)s")
    # It logs a traceback for every error response. The connection logs the real faults.
    logging.getLogger("pygls").setLevel(logging.CRITICAL)
    sys.setswitchinterval(tuning.THREAD_SWITCH_SECONDS)
    speed_up_enums()
    return asyncio.run(_Server(outgoing).run(incoming))


class _Server:
    def __init__(self, outgoing: BinaryIO) -> None:
        self._connection = Connection(outgoing)
        self._connection.feature(types.INITIALIZE)(partial(self._initialize))
        self._session: Session | None = None
        self._collector = GarbageCollector()

    def _initialize(self, params: types.InitializeParams) -> types.InitializeResult:
        self._session, closed_files = lifecycle.start_session(self._connection, params)
        session = self._session
        self._collector.is_building = lambda: session.workspace.is_opening
        session.spawn(
            self._collector.run(lambda: session.is_analysing or session.slices.are_waiting)
        )
        for method, handler in _HANDLERS.items():
            self._connection.feature(method)(partial(handler, self._session))
        execute = partial(commands.execute_command, self._session, closed_files)
        self._connection.feature(types.WORKSPACE_EXECUTE_COMMAND)(execute)
        return lifecycle.introduction(self._session.client)

    async def run(self, incoming: BinaryIO) -> int:
        loop, ended = asyncio.get_running_loop(), self._connection.ended
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(
                number, lambda *_: loop.is_closed() or loop.call_soon_threadsafe(ended.set)
            )
        receiving = asyncio.create_task(self._receive(incoming))
        receiving.add_done_callback(lambda _: ended.set())
        try:
            await ended.wait()
        finally:
            receiving.cancel()
            if self._session is not None:
                self._session.close()
        return self._connection.exit_code

    async def _receive(self, incoming: BinaryIO) -> None:
        loop = asyncio.get_running_loop()
        bodies: asyncio.Queue[bytes | None] = asyncio.Queue()

        def read() -> None:
            with suppress(RuntimeError):  # the loop has ended
                with suppress(OSError):
                    for body in read_frames(incoming):
                        loop.call_soon_threadsafe(bodies.put_nowait, body)
                loop.call_soon_threadsafe(bodies.put_nowait, None)

        # A daemon, since nothing can interrupt a blocked read when it is time to exit.
        threading.Thread(target=read, name="stdin", daemon=True).start()
        while (body := await bodies.get()) is not None:
            self._collector.note_use()
            self._connection.receive(body)
            # An asynchronous handler must see the text that its request was about.
            await asyncio.sleep(0)
