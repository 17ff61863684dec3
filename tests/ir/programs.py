"""Core programs from source, for tests that need no solver."""

import textwrap

from consequent.frontend.project import Project
from consequent.interpreter import Interpreter
from consequent.ir.budget import Budget
from consequent.ir.runs import Input
from consequent.vcgen.collect import Collector
from consequent.vcgen.refutation import interpreter_for
from tests.checking import IMPORTS


class Compiled:
    """Functions go by their bare names."""

    def __init__(self, source, **switches):
        self.text = IMPORTS + textwrap.dedent(source)
        self.project = Project()
        self.project.set_text("test.spec.scala", self.text)
        self.analysis = analysis = self.project.analysis("test.spec.scala")
        problems = [*analysis.problems, *(p for d in analysis.declarations for p in d.problems)]
        errors = [problem.message for problem in problems if problem.severity != "warning"]
        assert not errors, errors
        self.program = analysis.program
        self.collector = Collector(**switches)
        self.collector.update(analysis.program, analysis.axioms)

    def qualified(self, name):
        names = (function for d in self.analysis.declarations for function in d.functions)
        (found,) = (n for n in names if self.analysis.sources[n].name == name)
        return found

    def bare(self, names):
        return [self.analysis.sources[name].name for name in names]

    def call(self, name, *args, budget=None, **options):
        interpreter = Interpreter(self.program, **options)
        return interpreter.call(self.qualified(name), args, budget or Budget(60))

    def obligations(self, name):
        return self.collector.obligations(self.qualified(name))

    def obligation(self, name, kind, position=0):
        return [o for o in self.obligations(name) if o.target.kind == kind][position]

    def source_at(self, place):
        span = self.analysis.sources[place.function].site_span(place.site)
        return self.text[span.start : span.end]

    def named(self, bindings):
        sources = self.analysis.sources
        pairs = (
            (sources[b.variable.function].variable_name(b.variable.index), b) for b in bindings
        )
        return {name: binding.value for name, binding in pairs if name is not None}


def given(obligation, *values, **others):
    """An `Input` with the values in the order of the source."""
    variables = interpreter_for(obligation).variables
    return Input(dict(zip(variables, values, strict=True)), **others)


def run(obligation, *values, decide_forall=None, **others):
    interpreter = interpreter_for(obligation, decide_forall)
    return interpreter.run(given(obligation, *values, **others), Budget(60))
