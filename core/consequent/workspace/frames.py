"""What the pool and its workers send each other: pickles, each after its length."""

from __future__ import annotations

import io
import pickle
import sys
import threading
from collections.abc import Callable
from typing import IO, Any, NamedTuple

_LENGTH_BYTES = 8
_STACK_BYTES_PER_CALL = 1024

# The first byte of an `Encoder`'s frame says whether the memo starts afresh.
_START, _CONTINUE = b"S", b"C"
# The memo keeps all that was sent alive, in about twenty times its size. So it starts afresh after
# this many bytes, or for a large program, after this many times its largest frame.
_LEAST_MEMO_BYTES = 2**20
_MEMO_FRAMES = 4

OUT_OF_MEMORY = 12  # a worker's exit code


class Failure(NamedTuple):
    """In place of a result. The reason is a clause: "the worker ran out of memory"."""

    reason: str


def internal_error(error: BaseException) -> Failure:
    summary = " ".join(str(error).split())[:200]
    return Failure(f"internal error ({type(error).__name__}: {summary})")


def encode(message: object) -> bytes:
    """A frame that stands alone, for `decode`."""
    return _framed(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))


def _framed(data: bytes) -> bytes:
    return len(data).to_bytes(_LENGTH_BYTES) + data


class Encoder:
    """Makes the frames for one worker's `Decoder`, and sends no object twice.

    Both keep their pickle memo from frame to frame, so a definition that many obligations share
    travels once. Nothing that has been sent may be changed afterwards, on either side.
    """

    def __init__(self) -> None:
        self._buffer = io.BytesIO()
        self._pickler: pickle.Pickler | None = None
        self._sent = self._largest = 0

    def encode(self, message: object) -> bytes:
        pickler, self._pickler = self._pickler, None  # after a failure its memo would be wrong
        if self._sent > max(_LEAST_MEMO_BYTES, _MEMO_FRAMES * self._largest):
            pickler = None
        self._buffer.seek(0)
        self._buffer.truncate()
        self._buffer.write(_CONTINUE if pickler else _START)
        if pickler is None:
            pickler = pickle.Pickler(self._buffer, pickle.HIGHEST_PROTOCOL)
            self._sent = self._largest = 0
        pickler.dump(message)
        self._pickler, data = pickler, self._buffer.getvalue()
        self._sent, self._largest = self._sent + len(data), max(self._largest, len(data))
        return _framed(data)


class Decoder:
    """Reads the frames of an `Encoder`, each of them, in order."""

    def __init__(self) -> None:
        self._buffer = io.BytesIO()
        self._unpickler = pickle.Unpickler(self._buffer)

    def decode(self, data: bytes) -> Any:
        if data.startswith(_START):
            self._unpickler = pickle.Unpickler(self._buffer)
        self._buffer.seek(0)
        self._buffer.truncate()
        self._buffer.write(data)
        self._buffer.seek(len(_START))
        return self._unpickler.load()


def send(stream: IO[bytes], frame: bytes) -> None:
    stream.write(frame)
    stream.flush()


def receive(stream: IO[bytes]) -> bytes:
    """Raises `EOFError` when the other side has gone."""
    return _read(stream, int.from_bytes(_read(stream, _LENGTH_BYTES)))


def decode(data: bytes) -> Any:
    return pickle.loads(data)


def _read(stream: IO[bytes], count: int) -> bytes:
    data = stream.read(count)
    if len(data) < count:
        raise EOFError
    return data


def start_deep_thread(target: Callable[[], object], depth: int) -> threading.Thread:
    """Starts a daemon thread that has room for this many nested calls, in Python or in C."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), depth))
    thread = threading.Thread(target=target, daemon=True)
    usual = threading.stack_size(depth * _STACK_BYTES_PER_CALL // 2**20 * 2**20)
    try:
        thread.start()
    finally:
        threading.stack_size(usual)
    return thread
