"""Obligations and pages for the tests of explanations, made in this process."""

import textwrap

from consequent import Overrides, Workspace
from consequent.frontend.project import Project
from consequent.ide.vocabulary import Vocabulary
from consequent.vcgen.collect import Collector
from consequent_server.lsp.markup import render
from tests.checking import IMPORTS, InProcess

PATH = "test.spec.scala"


def obligations_of(source, name, kind):
    """Those of one kind in a declaration and its local functions, and the user's names."""
    project, collector = Project(), Collector()
    project.set_text(PATH, source)
    analysis = project.analysis(PATH)
    collector.update(analysis.program, analysis.axioms)
    (declaration,) = (it for it in analysis.declarations if it.name == name)
    assert not declaration.problems
    found = (it for function in declaration.functions for it in collector.obligations(function))
    return [it for it in found if it.target.kind == kind], Vocabulary.of(project, analysis)


def page(source, name, timeout=10):
    """What `explain` says about a declaration, as plain text without empty lines or alignment."""
    with Workspace(Overrides(cache=False, timeout=timeout), runner=InProcess()) as workspace:
        workspace.set_text(PATH, IMPORTS + textwrap.dedent(source))
        workspace.track(PATH, lambda it: it.name == name)
        workspace.finish()
        report = workspace.report(PATH)
        blocks = workspace.wait_for(workspace.describe(report, report.declarations[0]))
    lines = render(blocks, markdown=False).value.splitlines()
    return "\n".join(" ".join(line.split()) for line in lines if line)
