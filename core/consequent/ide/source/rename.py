"""Renaming, across files. A rename is tried first, and refused if any name changes its meaning."""

from __future__ import annotations

import re
from dataclasses import field

from consequent.frontend.project import Project
from consequent.frontend.revision import Revision
from consequent.ide.source import cursor, mentions, navigation
from consequent.ide.source.completion import KEYWORDS
from consequent.ide.source.cursor import Occurrence
from consequent.ide.source.results import Refusal
from consequent.records import record
from consequent.semantics.notes import Reference
from consequent.semantics.problems import Edit, Severity
from consequent.syntax.span import Span

_OPERATOR = r"[!#%&*+\-/:<=>?@\\^|~]+"
_NAME = re.compile(rf"(?!\d)[\w$]+(?:(?<=_){_OPERATOR})?|{_OPERATOR}|`[^`\r\n]+`")
_RESERVED = {
    *(keyword for keyword in KEYWORDS if keyword not in ("extension", "using")),
    *("catch", "do", "export", "final", "finally", "given", "null", "package", "private"),
    *("protected", "throw", "try"),
    *("_", ":", "=", "=>", "<-", "<:", ">:", "#", "@", "=>>", "?=>"),
}


def prepare_rename(project: Project, path: str, offset: int) -> Span | Refusal:
    found = _renamable(project.revision(), path, offset)
    return found if isinstance(found, Refusal) else found.span


def _renamable(revision: Revision, path: str, offset: int) -> Occurrence | Refusal:
    found = cursor.occurrence_at(revision, path, offset)
    if found is None:
        return Refusal("There is no name here to rename.")
    occurrence = found[1]
    name, reference = _text(revision, occurrence.span), occurrence.reference
    if reference.part == "package" and not reference.path:
        return Refusal("A package cannot be renamed.")
    if not reference.path or revision.files[reference.path].is_library:
        return Refusal(f"`{name}` belongs to the library.")
    defined = navigation.defined_at(revision, reference)
    if defined is None or _text(revision, defined) != name:
        return Refusal(f"`{name}` is another name for something: rename that at its definition.")
    return occurrence


@record
class Proposal:
    """A rename that has been made in a copy of the project, and is yet to be checked there."""

    edits: tuple[Edit, ...]
    before: Revision
    after: Revision
    affected: list[str]
    refusal: Refusal  # if the check fails
    # What each definition has become, and the reverse, in the files that have been compared.
    _forward: dict[Reference, Reference] = field(default_factory=dict)
    _backward: dict[Reference, Reference] = field(default_factory=dict)

    def is_safe_in(self, path: str) -> bool:
        """Whether each name in one of the `affected` files means what it did."""
        if _fault_count(self.after, path) > _fault_count(self.before, path):
            return False
        old, new = (cursor.occurrences(it, it.files[path]) for it in (self.before, self.after))
        return len(old) == len(new) and all(
            self._forward.setdefault(was.reference, now.reference) == now.reference
            and self._backward.setdefault(now.reference, was.reference) == was.reference
            and was.reference.path == now.reference.path
            for was, now in zip(old, new, strict=True)
        )

    def is_for(self, project: Project) -> bool:
        """Whether no text has changed since."""
        return project.revision() is self.before


def rename(project: Project, path: str, offset: int, new_name: str) -> tuple[Edit, ...] | Refusal:
    proposal = propose(project, path, offset, new_name)
    if isinstance(proposal, Refusal):
        return proposal
    return proposal.edits if all(map(proposal.is_safe_in, proposal.affected)) else proposal.refusal


def propose(project: Project, path: str, offset: int, new_name: str) -> Proposal | Refusal:
    revision = project.revision()
    found = _renamable(revision, path, offset)
    if isinstance(found, Refusal):
        return found
    if not _NAME.fullmatch(new_name) or new_name in _RESERVED or re.search(r"//|/\*", new_name):
        return Refusal(f"`{new_name}` is not a valid name.")
    old_name = _text(revision, found.span)
    spans: dict[Span, None] = {}
    for use in navigation.uses_of(revision, path, found):
        if _text(revision, use.span) == old_name:  # and not what an import renames it to
            spans[use.span] = None
            if use.is_definition and (marker := _end_marker(revision, use.span)):
                spans[marker] = None
    if unread := mentions.unresolved(project, path, offset):
        return Refusal(
            f"`{old_name}` was not renamed, since it may also be used in code that cannot be "
            f"checked: {mentions.listed(project, unread)}."
        )
    trial = project.fork()
    for edited in {span.path for span in spans}:
        text = revision.files[edited].text
        for span in sorted((span for span in spans if span.path == edited), reverse=True):
            text = text[: span.start] + new_name + text[span.end :]
        trial.set_text(edited, text)
    edited_paths, bare = {span.path for span in spans}, new_name.strip("`")
    affected = [p for p in project.paths() if p in edited_paths or bare in project.text(p)]
    return Proposal(
        tuple(Edit(span, new_name) for span in sorted(spans)),
        revision,
        trial.revision(),
        affected,
        Refusal(f"Renaming `{old_name}` to `{new_name}` would change what a name refers to."),
    )


def _text(revision: Revision, span: Span) -> str:
    return revision.files[span.path].text[span.start : span.end].strip("`")


def _end_marker(revision: Revision, defined: Span) -> Span | None:
    """The name in the `end name` that closes a definition."""
    text = revision.files[defined.path].text
    line = text[max(text.rfind(end, 0, defined.start) for end in "\r\n") + 1 : defined.start]
    indent = line[: len(line) - len(line.lstrip())]
    next_line = re.compile(rf"[\r\n]{indent}(?:end +(\S+)|[^\s)}}])").search(text, defined.end)
    if next_line is None or next_line[1] != text[defined.start : defined.end]:
        return None
    return Span(defined.path, *next_line.span(1))


def _fault_count(revision: Revision, path: str) -> int:
    return sum(
        fault.severity is not Severity.WARNING
        for symbol in revision.files[path].symbols.by_key.values()
        for fault in revision.checked(symbol).notes.faults
    )
