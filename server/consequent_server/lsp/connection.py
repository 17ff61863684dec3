"""JSON-RPC through pygls, with the life cycle that LSP prescribes.

pygls's `LanguageServer` is not used: it keeps its own copy of each text with other line ends than
LSP's, remembers every notification, and leaves some requests without an answer.
"""

from __future__ import annotations

import asyncio
import json
import logging
from collections.abc import Callable
from contextlib import suppress
from enum import Enum, auto
from typing import Any, BinaryIO, TypeVar

import msgspec
from lsprotocol import types
from pygls.exceptions import (
    JsonRpcException,
    JsonRpcInternalError,
    JsonRpcInvalidParams,
    JsonRpcInvalidRequest,
    JsonRpcParseError,
    JsonRpcServerNotInitialized,
)
from pygls.protocol import JsonRPCProtocol, default_converter
from pygls.server import JsonRPCServer

T = TypeVar("T")

_log = logging.getLogger(__name__)


class _Phase(Enum):
    STARTING = auto()
    SERVING = auto()
    SHUT_DOWN = auto()


class _TypedProtocol(JsonRPCProtocol):
    def get_message_type(self, method: str) -> type[Any] | None:
        known = types.METHOD_TO_TYPES.get(method)
        return known[0] if known else None

    def get_result_type(self, method: str) -> type[Any] | None:
        known = types.METHOD_TO_TYPES.get(method)
        return known[1] if known else None

    def forget_request(self, identifier: int | str) -> None:
        """pygls does this only when a request of ours succeeds."""
        self._result_types.pop(identifier, None)

    def notify(self, method: str, params: Any = None) -> None:
        if not isinstance(params, dict):
            super().notify(method, params)
            return
        # It is JSON already, and can be long. pygls would copy it, and take ten times as long.
        message = {"jsonrpc": "2.0", "method": method, "params": params}
        try:
            body = msgspec.json.encode(message)
        except UnicodeEncodeError:  # it quotes half of a surrogate pair
            self._send_data(message)
        else:
            assert self.writer is not None
            self.writer.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))

    def refuse(self, identifier: int | str | None, error: JsonRpcException) -> None:
        self._send_data({"jsonrpc": "2.0", "id": identifier, "error": error.to_response_error()})


class _Writer:
    def __init__(self, stream: BinaryIO, on_lost: Callable[[], None]) -> None:
        self._stream = stream
        self._on_lost = on_lost

    def write(self, data: bytes) -> None:
        try:
            self._stream.write(data)
            self._stream.flush()
        except OSError:
            self._on_lost()

    def close(self) -> None:
        with suppress(OSError):
            self._stream.close()


class Connection(JsonRPCServer):
    """Handlers of notifications must be synchronous: pygls never forgets the others."""

    protocol: _TypedProtocol

    def __init__(self, outgoing: BinaryIO) -> None:
        super().__init__(_TypedProtocol, default_converter)
        self.ended = asyncio.Event()
        self._phase = _Phase.STARTING
        self.protocol.set_writer(_Writer(outgoing, self.ended.set))

    @property
    def exit_code(self) -> int:
        return 0 if self._phase is _Phase.SHUT_DOWN else 1

    def notify(self, method: str, params: object) -> None:
        if self._phase is _Phase.SERVING:
            self.protocol.notify(method, params)

    async def request(self, method: str, params: object = None) -> Any:
        """Raises `JsonRpcException` if the client answers with an error."""
        # Shielded, because pygls fails on the answer to a request that was cancelled.
        return await asyncio.shield(self.protocol.send_request_async(method, params))

    def read(self, data: object, kind: type[T]) -> T:
        """JSON as one of LSP's types."""
        try:
            return self.protocol._converter.structure(data, kind)
        except Exception as error:  # cattrs passes on whatever a field's hook raises
            raise JsonRpcInvalidParams(f"not a valid {kind.__name__}") from error

    def receive(self, body: bytes) -> None:
        try:
            message = json.loads(body)
        except (ValueError, RecursionError) as error:
            self.protocol.refuse(None, JsonRpcParseError.of(error))
            return
        match message:
            case {"jsonrpc": "2.0", "id": int() | str() as identifier, "method": str(method)}:
                self._receive_request(identifier, method, message)
            case {"jsonrpc": "2.0", "id": int() | str() as identifier} if "method" not in message:
                self._receive_response(identifier, message)
            case {"jsonrpc": "2.0", "method": str(method)}:
                self._receive_notification(method, message)
            case {"error": error}:
                _log.error("the client could not read a message: %s", error)
            case _:
                self.protocol.refuse(None, JsonRpcInvalidRequest("not a JSON-RPC 2.0 message"))

    def _receive_request(self, identifier: int | str, method: str, message: dict[str, Any]) -> None:
        try:
            self._admit(method)
            request = self._structure(method, message)
        except JsonRpcException as error:
            self.protocol.refuse(identifier, error)
            return
        self.protocol.handle_message(request)
        if method == types.INITIALIZE:
            self._phase = _Phase.SERVING
        elif method == types.SHUTDOWN:
            self._phase = _Phase.SHUT_DOWN

    def _admit(self, method: str) -> None:
        if self._phase is _Phase.SHUT_DOWN:
            raise JsonRpcInvalidRequest("the server has been shut down")
        if self._phase is _Phase.STARTING and method != types.INITIALIZE:
            raise JsonRpcServerNotInitialized("`initialize` must come first")
        if self._phase is _Phase.SERVING and method == types.INITIALIZE:
            raise JsonRpcInvalidRequest("the server is already initialized")

    def _receive_notification(self, method: str, message: dict[str, Any]) -> None:
        if method == types.EXIT:
            self.ended.set()
        elif self._phase is _Phase.SERVING:
            try:
                self.protocol.handle_message(self._structure(method, message))
            except JsonRpcException as error:
                _log.error("%s", error)

    def _receive_response(self, identifier: int | str, message: dict[str, Any]) -> None:
        try:
            response = self.protocol.structure_message({"result": None} | message)
        except JsonRpcException as error:
            response = types.ResponseErrorMessage(id=identifier, error=error.to_response_error())
        self.protocol.forget_request(identifier)
        self.protocol.handle_message(response)

    def _structure(self, method: str, message: dict[str, Any]) -> Any:
        known = types.METHOD_TO_TYPES.get(method)
        if known is None or known[2] is None:
            # No parameters are needed, and clients differ in how they say so.
            message = message | {"params": None}
        try:
            return self.protocol.structure_message(message)
        except JsonRpcException as error:
            raise JsonRpcInvalidParams(f"the parameters of {method} are not valid") from error

    def report_server_error(self, error: Exception, source: object) -> None:
        if isinstance(error, JsonRpcInternalError):
            frames = "".join((error.data or {}).get("traceback", ()))
            _log.error("a handler failed:\n%s%s", frames, error)
        elif not isinstance(error, JsonRpcException):
            _log.error("a message failed", exc_info=error)
