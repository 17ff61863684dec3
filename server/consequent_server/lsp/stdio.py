"""The byte streams of the protocol, and the frames on them."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from typing import BinaryIO

_CHUNK_BYTES = 1 << 20


def claim_stdio() -> tuple[BinaryIO, BinaryIO]:
    """Moves the protocol to private descriptors. Call it before any process is spawned.

    One stray line on stdout makes a client stop the server, so from here on whatever this process
    or a worker prints goes to stderr.
    """
    sys.stdout.flush()
    incoming, outgoing = os.dup(0), os.dup(1)
    os.dup2(2, 1)
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    return os.fdopen(incoming, "rb"), os.fdopen(outgoing, "wb")


def read_frames(stream: BinaryIO) -> Iterator[bytes]:
    """The body of each message, until the stream ends. Lines that are no header are skipped."""
    length: int | None = None
    while line := stream.readline(_CHUNK_BYTES):
        name, _, value = line.partition(b":")
        if name.strip().lower() == b"content-length":
            digits = value.strip()
            length = int(digits) if digits.isdigit() and len(digits) < 19 else None
        elif not line.strip() and length is not None:
            body = bytearray()
            # In chunks, so that a wrong length cannot ask for all memory at once.
            while len(body) < length:
                chunk = stream.read(min(length - len(body), _CHUNK_BYTES))
                if not chunk:
                    return
                body += chunk
            yield bytes(body)
            length = None
