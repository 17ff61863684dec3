"""The core functions of a file's members, before the rest of the file has been analysed."""

from __future__ import annotations

from consequent.frontend.declaring import Declarer, members_of
from consequent.frontend.imports import Imports
from consequent.frontend.linking import Linker
from consequent.semantics.symbols import FunctionSymbol


class Preview:
    """Checks one member at a time, those nearest an offset first. It is valid until the next edit.

    `program` and `axioms` cover only the files that the members so far use. A later one may bring
    in more axioms, so no verdict may be drawn from a preview.
    """

    def __init__(self, imports: Imports, path: str, offset: int) -> None:
        self._imports = imports
        self._revision = revision = imports.revision
        self._file = file = revision.files[path]
        self._left = sorted(
            (it for it in members_of(file) if isinstance(it, FunctionSymbol)),
            key=lambda it: abs(file.offsets.start(it.key) - offset),
            reverse=True,
        )
        self._link([path])

    def next_functions(self) -> list[str] | None:
        """Those of the next member, unless it has a fault. None if no member is left."""
        if not self._left:
            return None
        revision = self._revision
        checked = revision.checked(self._left[-1])
        used = (it for it in checked.notes.files if not revision.files[it].is_library)
        if new := sorted(set(used).difference(self._paths)):
            more = self._imports.closure(new, stop_at=self._file.path)
            self._link(list(dict.fromkeys([*self._paths, *more])))
        self._left.pop()
        return [] if checked.notes.first_fault() else list(checked.functions)

    def _link(self, paths: list[str]) -> None:
        imports = map(self._revision.files.__getitem__, paths[1:])
        linker = Linker(self._revision, self._file, imports, self._revision.checked)
        self.axioms = Declarer(linker).axioms
        self.program, self._paths = linker.program, paths
