"""Which of the user's files each file depends on."""

from __future__ import annotations

from collections.abc import Iterable

from consequent.frontend.declaring import members_of
from consequent.frontend.revision import Revision
from consequent.ir.graphs import reachable
from consequent.semantics.symbols import Symbol


class Imports:
    """For one revision. An answer takes a check of all the members, and goes on after a pause."""

    def __init__(self, revision: Revision) -> None:
        self.revision = revision
        self._unchecked: dict[str, list[Symbol]] = {}  # the next is last
        self._used: dict[str, set[str]] = {}

    def closure(self, paths: Iterable[str], *, stop_at: str | None = None) -> list[str]:
        """These files and all that they use, directly or not, other than through `stop_at`."""
        return reachable(paths, lambda it: [] if it == stop_at else self._used_by(it))

    def _used_by(self, path: str) -> list[str]:
        files = self.revision.files
        if path not in self._unchecked:
            self._unchecked[path], self._used[path] = list(members_of(files[path]))[::-1], set()
        unchecked, used = self._unchecked[path], self._used[path]
        while unchecked:
            used |= self.revision.checked(unchecked[-1]).notes.files
            unchecked.pop()
        return sorted(it for it in used if not files[it].is_library)
