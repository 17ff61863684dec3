"""`consequent explain`: the hover, in a terminal."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from typing import assert_never

from consequent.frontend.stages import STAGES, dump_stages
from consequent.ir.budget import Step
from consequent.workspace import tasks
from consequent.workspace.futures import WorkerError
from consequent.workspace.once import gather
from consequent.workspace.page import Block, Bullets, Heading, Listing, Paragraph, spans
from consequent.workspace.pool import Pool
from consequent.workspace.report import DeclarationReport, exit_code
from consequent.workspace.settings import Overrides
from consequent.workspace.workspace import Workspace
from consequent_server.cli.arguments import UsageError
from consequent_server.cli.check import run_settings
from consequent_server.cli.formats import text
from consequent_server.cli.places import Places
from consequent_server.cli.selection import is_named, no_such_name
from consequent_server.cli.terminal import VERDICT_STYLES, Line, Terminal, escaped


def explain(
    file: str,
    name: str,
    overrides: Overrides,
    pool: Pool,
    *,
    smt: bool,
    trace: bool = False,
    goals: bool = False,
    dump: str | None = None,
) -> int:
    """The status is 0 whatever the verdict, unless the declaration could not be checked."""
    if os.path.isdir(file or os.curdir):
        raise UsageError(f"`{file}` is a folder; `explain` takes one file")
    settings = run_settings(file, overrides, pool)
    terminal = Terminal(sys.stdout)
    with Workspace(overrides, runner=pool) as workspace:
        (path,) = gather(workspace, [file])
        analysis, places = workspace.analysis(path), Places(workspace.text, [file])
        if dump is not None:
            return _write_stages(workspace, path, name, dump, terminal)
        workspace.track(path, lambda declaration: is_named(analysis, declaration, name))
        if not (smt or trace):
            workspace.finish(terminal.raise_if_closed)
        report = workspace.report(path)
        is_broken = exit_code(report.verdict) == 2
        if is_broken and (smt or trace or report.problems):
            errors = Terminal(sys.stderr)
            errors.write(text.file(report, places, errors))
        if not report.declarations and not report.problems:
            raise UsageError(no_such_name(name, [analysis]))
        if smt or trace:
            workspace.untrack(path)  # the verdicts are not what is wanted
        for declaration in report.declarations:
            if smt:
                _write_queries(workspace, declaration, places, terminal)
                continue
            if trace:
                _write_traces(workspace, declaration, settings.timeout, places, terminal)
                continue
            is_ascii = not terminal.can_show("─")
            page = workspace.describe(report, declaration, ascii_only=is_ascii, all_goals=goals)
            blocks = workspace.wait_for(page)
            terminal.write(line for block in blocks for line in _lines(block, terminal))
        return 2 if is_broken or not report.declarations else 0


def _write_stages(
    workspace: Workspace, path: str, name: str, stage: str, terminal: Terminal
) -> int:
    if stage not in (*STAGES, "all"):
        raise UsageError(f"there is no stage `{stage}`; there are {', '.join(STAGES)} and all")
    analysis = workspace.analysis(path)
    declarations = [it for it in analysis.declarations if is_named(analysis, it, name)]
    if not declarations:
        raise UsageError(no_such_name(name, [analysis]))
    for declaration in declarations:
        previous = None
        for reached, code in dump_stages(workspace.project, declaration).items():
            if stage == reached or (stage == "all" and code != previous):
                title = f"// {declaration.name}: {reached}"
                terminal.write([line] for line in (title, *code.split("\n"), ""))
            previous = code
    return 0


def _write_queries(
    workspace: Workspace, declaration: DeclarationReport, places: Places, terminal: Terminal
) -> None:
    """One script, which a solver can run as it is."""
    if not declaration.obligations:
        terminal.write([[f"; {declaration.name} has no obligations"]])
    for obligation in declaration.obligations:
        try:
            query = workspace.wait_for(workspace.smt_text(obligation))
        except WorkerError as error:
            raise UsageError(str(error)) from None
        if "(check-sat" not in query:
            query = f"{query.rstrip()}\n(check-sat)"
        title = escaped(f"; {obligation.kind} at {places.locate(obligation.span)}")
        terminal.write_verbatim(f"{title}\n{query.rstrip()}\n(reset)\n\n")


def _write_traces(
    workspace: Workspace,
    declaration: DeclarationReport,
    seconds: float,
    places: Places,
    terminal: Terminal,
) -> None:
    """For each obligation, the steps of deciding it afresh, with the work that each took."""
    if not declaration.obligations:
        terminal.write([[f"{declaration.name} has no obligations"]])
    for obligation in declaration.obligations:
        try:
            outcome, steps = workspace.wait_for(
                workspace.run(tasks.trace, obligation.obligation, seconds)
            )
        except WorkerError as error:
            raise UsageError(str(error)) from None
        title = f"{obligation.kind} at {places.locate(obligation.span)}: {outcome.verdict}"
        terminal.write([[(title, VERDICT_STYLES[outcome.verdict])], [f"{'work':>11}  step"]])
        terminal.write([*_step_lines(steps, 0), []])


def _step_lines(steps: list[Step], depth: int) -> Iterator[Line]:
    for step in steps:
        note = f": {step.note}" if step.note else ""
        yield [f"{step.work:>11,}  {'  ' * depth}{step.action}{note}"]
        yield from _step_lines(step.parts, depth + 1)


def _lines(block: Block, terminal: Terminal) -> Iterator[Line]:
    match block:
        case Heading():
            style = "bold" if block.verdict is None else VERDICT_STYLES[block.verdict]
            title = block.text.replace("`", "")
            yield [(title, style)]
            yield [(("=" if block.level == 1 else "-") * terminal.width(title), style)]
        case Paragraph():
            yield _prose(block.text)
        case Bullets():
            yield from (["- ", *_prose(item)] for item in block.items)
        case Listing():
            for line in block.text.split("\n"):
                yield [("    " + line, "cyan")]
        case _:
            assert_never(block)
    if not (isinstance(block, Paragraph) and block.text.endswith(":")):
        yield []


def _prose(text: str) -> Line:
    return [(f"`{span.text}`", "bold") if span.is_code else span.text for span in spans(text)]
