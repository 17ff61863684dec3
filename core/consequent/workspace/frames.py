"""What the pool and its workers send each other: pickles, each after its length."""

from __future__ import annotations

import pickle
import sys
import threading
from collections.abc import Callable
from typing import IO, Any, NamedTuple

_LENGTH_BYTES = 8
_STACK_BYTES_PER_CALL = 1024

OUT_OF_MEMORY = 12  # a worker's exit code


class Failure(NamedTuple):
    """In place of a result. The reason is a clause: "the worker ran out of memory"."""

    reason: str


def internal_error(error: BaseException) -> Failure:
    summary = " ".join(str(error).split())[:200]
    return Failure(f"internal error ({type(error).__name__}: {summary})")


def encode(message: object) -> bytes:
    data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    return len(data).to_bytes(_LENGTH_BYTES) + data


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
