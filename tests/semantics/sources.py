"""Small sources for tests."""

import textwrap

from consequent.frontend.project import Project

MAIN = "main.scala"


def line_of(text, offset):
    return text.count("\n", 0, offset) + 1


def problems_of(analysis):
    return [*analysis.problems, *(p for d in analysis.declarations for p in d.problems)]


def messages(analysis):
    return [problem.message for problem in problems_of(analysis)]


def project_of(main, **others):
    project = Project()
    for name, text in {"main": main, **others}.items():
        project.set_text(f"{name}.scala", textwrap.dedent(text))
    return project


def at_cursor(main, **others):
    """The project, path and offset of the `$0` in `main`."""
    main = textwrap.dedent(main)
    project = project_of("", **others)
    project.set_text(MAIN, main.replace("$0", ""))
    return project, MAIN, main.index("$0")


def text_of(project, span):
    return project.text(span.path)[span.start : span.end]


def edited(text, edits):
    for edit in sorted(edits, key=lambda edit: edit.span, reverse=True):
        text = text[: edit.span.start] + edit.text + text[edit.span.end :]
    return text
