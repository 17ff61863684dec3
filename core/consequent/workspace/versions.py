"""What the verifier reads: the files as they are now, or as they would be after an edit."""

from __future__ import annotations

import os
import sys
from collections.abc import Mapping
from dataclasses import replace
from typing import Protocol

from consequent import tuning
from consequent.frontend.analysis import Analysis, Declaration
from consequent.frontend.project import Project
from consequent.records import record
from consequent.syntax.span import Span
from consequent.vcgen.outcome import Verdict
from consequent.workspace.documents import Documents, Unreadable
from consequent.workspace.pool import Rank
from consequent.workspace.report import Finding, Level
from consequent.workspace.settings import Overrides, Settings, SettingsError, load_settings

_FAR = sys.maxsize


@record
class FileVersion:
    """A file at one moment."""

    text: str
    analysis: Analysis
    settings: Settings
    faults: tuple[Finding, ...] = ()  # in reading it or its settings


class Files(Protocol):
    """A consistent set of files, and how urgent the work on them is."""

    @property
    def may_be_held(self) -> bool:
        """Whether their work waits while the workspace is on hold."""

    @property
    def is_counted(self) -> bool:
        """Whether their work counts as progress."""

    def version(self, path: str) -> FileVersion | None:
        """None for the library's files, and for those that are gone."""

    @property
    def project(self) -> Project: ...

    def text(self, path: str) -> str: ...

    def rank(self, declaration: Declaration) -> Rank: ...


class CurrentFiles:
    """The files as they are now. What is nearest the last edit is the most urgent."""

    may_be_held = True
    is_counted = True

    def __init__(self, documents: Documents, overrides: Overrides, defaults: Overrides) -> None:
        self._documents = documents
        self._versions: dict[str, FileVersion] = {}
        self._revision = documents.revision
        self._age = 0
        self._focus: tuple[str, int] | None = None
        self.configure(overrides, defaults)

    def configure(self, overrides: Overrides, defaults: Overrides) -> None:
        self._overrides = overrides
        self._defaults = defaults.applied_to(Settings())
        self.forget_settings()

    def forget_settings(self) -> None:
        self._settings: dict[str | None, tuple[Settings, str | None]] = {}
        self._versions.clear()

    def folder_settings(self, folder: str | None) -> tuple[Settings, str | None]:
        """A folder's settings, and the fault in its `consequent.toml`, which is then ignored."""
        if folder not in self._settings:
            settings, error = self._defaults, None
            try:
                settings = settings if folder is None else load_settings(folder, settings)
            except SettingsError as problem:
                error = str(problem)
            self._settings[folder] = self._overrides.applied_to(settings), error
        return self._settings[folder]

    def folder_of(self, path: str | None) -> str | None:
        """A buffer that was never saved belongs to the first folder."""
        if path is not None and os.path.isabs(path):
            return os.path.dirname(path)
        return next(iter(self._documents.folders), None)

    def edited(self, path: str, offset: int) -> None:
        self._focus = path, offset
        self.newest_rank()

    def newest_rank(self) -> Rank:
        """A rank that is ahead of all work so far."""
        self._age -= 1
        return Rank(self._age)

    def present_rank(self) -> Rank:
        """The rank of the declaration that was edited last."""
        return Rank(self._age)

    def rank(self, declaration: Declaration) -> Rank:
        span = declaration.span
        if self._focus is None:
            return Rank(self._age, _FAR)
        offset = self.focus_in(span.path)
        distance = max(span.start - offset, offset - span.end, 0)
        if self._focus[0] != span.path:
            distance += tuning.NEAR_CHARACTERS
        # The far parts of a long file must not go before the near parts of earlier edits.
        return Rank(self._age if distance < tuning.NEAR_CHARACTERS else 0, distance)

    def focus_in(self, path: str) -> int:
        """The offset of the last edit, if it was in this file. If not, the file's start."""
        return self._focus[1] if self._focus is not None and self._focus[0] == path else 0

    @property
    def project(self) -> Project:
        return self._documents.project

    def text(self, path: str) -> str:
        contents = self._documents.contents(path)
        if isinstance(contents, Unreadable):
            return contents.text
        return self._documents.project.text(path) if contents is None else contents

    def is_analysed(self, path: str) -> bool:
        return self._revision == self._documents.revision and path in self._versions

    def version(self, path: str) -> FileVersion | None:
        if self._revision != self._documents.revision:
            self._revision = self._documents.revision
            self._versions.clear()
        if path not in self._versions:
            contents = self._documents.contents(path)
            if contents is None:
                return None
            settings, error = self.folder_settings(self.folder_of(path))
            faults = [] if error is None else [_fault(path, 0, error)]
            if isinstance(contents, Unreadable):
                faults.append(_fault(path, contents.offset, contents.message))
            analysis = self._documents.project.analysis(path)
            self._versions[path] = FileVersion(self.text(path), analysis, settings, tuple(faults))
        return self._versions[path]

    def for_trial(self, path: str, texts: Mapping[str, str], timeout: float | None) -> TrialFiles:
        """The file and what it imports, as they would be with these texts."""
        project = self._documents.project
        before = {other: project.text(other) for other in texts}
        versions: dict[str, FileVersion] = {}
        try:
            for other, text in texts.items():
                project.set_text(other, text)
            pending = [path]
            while pending:
                other = pending.pop()
                if other not in versions and self._documents.contents(other) is not None:
                    settings = self.folder_settings(self.folder_of(other))[0]
                    analysis = project.analysis(other)
                    versions[other] = FileVersion(project.text(other), analysis, settings)
                    pending += analysis.imports
        finally:
            for other, text in before.items():
                project.set_text(other, text)
        if timeout is not None:
            for other, version in versions.items():
                shorter = replace(version.settings, timeout=min(timeout, version.settings.timeout))
                versions[other] = replace(version, settings=shorter)
        return TrialFiles(versions, self, Rank(self._age, _FAR))


@record
class TrialFiles:
    """The files as they would be after an edit that is being tried."""

    versions: Mapping[str, FileVersion]
    current: CurrentFiles
    urgency: Rank
    may_be_held: bool = False
    is_counted: bool = True

    def version(self, path: str) -> FileVersion | None:
        return self.versions.get(path)

    @property
    def project(self) -> Project:
        return self.current.project

    def text(self, path: str) -> str:
        return self.current.text(path)

    def rank(self, declaration: Declaration) -> Rank:
        return self.urgency


def _fault(path: str, offset: int, message: str) -> Finding:
    return Finding(Level.ERROR, Verdict.ERROR, Span(path, offset, offset), message)
