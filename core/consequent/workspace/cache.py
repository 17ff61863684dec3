"""Outcomes on disk, shared by every editor and command of one user.

The cache only ever saves time: when it cannot be read or written, checking goes on without it.
"""

from __future__ import annotations

import contextlib
import hashlib
import importlib.util
import os
import sqlite3
import time
from collections.abc import Iterator
from pathlib import Path

import msgspec

from consequent.vcgen.outcome import Outcome

FOLDER_VARIABLE = "CONSEQUENT_CACHE_DIR"
FILE_NAME = "outcomes-1.sqlite"
MOST_BYTES = 64 * 2**20

_LARGEST_ENTRY = 2**18
_LOCK_SECONDS = 0.2  # an editor waits this long at most for another process
_SHUN_SECONDS = 5.0  # and then does not wait again for each obligation
_RENEW_AFTER_SECONDS = 3600  # so that a run that only reads need not write


def cache_folder() -> Path:
    if chosen := os.environ.get(FOLDER_VARIABLE):
        return Path(os.path.expanduser(chosen))
    import platformdirs

    return platformdirs.user_cache_path("consequent", appauthor=False)


def checker_fingerprint() -> bytes:
    """Changes with the checker's own code and with Z3's version, and not by reinstalling them."""
    digest = hashlib.blake2b(_z3_version().encode(), digest_size=32)
    for folder, subfolders, names in os.walk(os.path.dirname(os.path.dirname(__file__))):
        subfolders[:] = sorted(set(subfolders) - {"__pycache__"})
        for name in sorted(names):
            if name.endswith((".py", ".scala")):
                with open(os.path.join(folder, name), "rb") as file:
                    digest.update(name.encode() + b"\0" + file.read() + b"\0")
    return digest.digest()


def _z3_version() -> str:
    # Importing z3, or even importlib.metadata, would slow every start.
    spec = importlib.util.find_spec("z3")
    if spec is None or spec.origin is None:
        return ""
    installed = os.listdir(Path(spec.origin).parent.parent)
    if found := sorted(name for name in installed if name.startswith("z3_solver-")):
        return " ".join(found)
    return f"{spec.origin} {os.stat(spec.origin).st_mtime_ns}"


class Cache:
    """Writes are kept in memory until `flush`. For use from one thread at a time."""

    def __init__(self, folder: Path, fingerprint: bytes, most_bytes: int = MOST_BYTES) -> None:
        self._path = folder / FILE_NAME
        self._fingerprint = fingerprint
        self._most_bytes = most_bytes
        self._database: sqlite3.Connection | None = None
        self._decoder = msgspec.json.Decoder(Outcome)
        self._usable = True
        self._locked_until = 0.0
        self._unsaved: dict[bytes, str] = {}

    def get(self, key: str, seconds: float) -> Outcome | None:
        if time.monotonic() < self._locked_until:
            return None
        row_key = self._row_key(key, seconds)
        with self._forgiving():
            if (database := self._connection()) is None:
                return None
            query = "SELECT outcome, used FROM outcomes WHERE key = ?"
            for text, used in database.execute(query, (row_key,)).fetchall():
                with contextlib.suppress(msgspec.DecodeError, ValueError, TypeError):
                    outcome = self._decoder.decode(text)
                    if time.time() - used > _RENEW_AFTER_SECONDS:
                        self._unsaved[row_key] = text
                    return outcome
        return None

    def put(self, key: str, seconds: float, outcome: Outcome) -> None:
        if outcome.repeatable and self._usable:
            try:
                text = msgspec.json.encode(outcome).decode()
            except UnicodeEncodeError:
                return  # it quotes half of a surrogate pair
            if len(text) <= _LARGEST_ENTRY:
                self._unsaved[self._row_key(key, seconds)] = text

    def flush(self) -> None:
        if not self._unsaved:
            return
        now = time.time()
        rows = [(key, text, now) for key, text in self._unsaved.items()]
        self._unsaved.clear()
        for _attempt in range(2):  # the first can meet a lock, or damage
            with self._forgiving():
                if (database := self._connection()) is not None:
                    with database:
                        database.executemany("REPLACE INTO outcomes VALUES (?, ?, ?)", rows)
                        self._evict(database)
                return

    def merge(self, other: Path) -> int:
        """Copies the outcomes of another cache file that this one lacks, and returns their number.

        Unlike the rest, this raises `OSError` or `sqlite3.Error` if it fails.
        """
        uri = f"{other.resolve().as_uri()}?mode=ro"
        with contextlib.closing(sqlite3.connect(uri, uri=True)) as source:
            rows = source.execute("SELECT key, outcome, used FROM outcomes").fetchall()
        database = self._connection()
        assert database is not None
        with database:
            added = database.executemany("INSERT OR IGNORE INTO outcomes VALUES (?, ?, ?)", rows)
            self._evict(database)
        return added.rowcount

    def close(self) -> None:
        self.flush()
        self._disconnect()

    def _row_key(self, key: str, seconds: float) -> bytes:
        text = f"{float(seconds)!r} {key}".encode()
        return hashlib.blake2b(text, key=self._fingerprint, digest_size=20).digest()

    def _evict(self, database: sqlite3.Connection) -> None:
        def pragma(name: str) -> int:
            return int(database.execute(f"PRAGMA {name}").fetchone()[0])

        oldest_quarter = """DELETE FROM outcomes WHERE key IN (SELECT key FROM outcomes
            ORDER BY used LIMIT (SELECT count(*) / 4 + 1 FROM outcomes))"""
        most_pages = self._most_bytes // pragma("page_size")
        while pragma("page_count") - pragma("freelist_count") > most_pages:
            if not database.execute(oldest_quarter).rowcount:
                break

    def _connection(self) -> sqlite3.Connection | None:
        if self._database is None and self._usable:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            database = sqlite3.connect(self._path, _LOCK_SECONDS, check_same_thread=False)
            try:
                database.executescript(
                    """PRAGMA journal_mode = WAL; PRAGMA synchronous = OFF;
                    CREATE TABLE IF NOT EXISTS outcomes
                    (key BLOB PRIMARY KEY, outcome TEXT NOT NULL, used REAL NOT NULL)"""
                )
            except sqlite3.Error:
                database.close()
                raise
            self._database = database
        return self._database

    def _disconnect(self) -> None:
        if self._database is not None:
            with contextlib.suppress(sqlite3.Error):
                self._database.close()
            self._database = None

    @contextlib.contextmanager
    def _forgiving(self) -> Iterator[None]:
        started = time.monotonic()
        try:
            yield
        except OSError:
            self._usable = False
        except sqlite3.Error as error:
            code = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT) & 0xFF
            if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR):
                self._discard()
            elif code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
                if time.monotonic() - started >= _LOCK_SECONDS / 2:
                    self._locked_until = time.monotonic() + _SHUN_SECONDS
            else:
                self._disconnect()
                self._usable = False

    def _discard(self) -> None:
        self._disconnect()
        try:
            for suffix in ("", "-wal", "-shm"):
                Path(f"{self._path}{suffix}").unlink(missing_ok=True)
        except OSError:
            self._usable = False
