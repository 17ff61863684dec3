"""What the user calls the variables, functions and fields of the core language."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial

from consequent.frontend.analysis import Analysis
from consequent.frontend.project import Project
from consequent.ide.source.layout import field_names, function_layout
from consequent.ir.expressions import Block, Forall, Lambda, Let, Var, walk
from consequent.ir.program import Function, Program
from consequent.ir.runs import Variable
from consequent.records import record


@record
class Spelling:
    """How a call of a function is written."""

    name: str
    is_method: bool = False  # its first core parameter is the receiver
    arities: tuple[int, ...] | None = None  # of its parameter lists; None unless it is a `def`


@record
class Vocabulary:
    """The names that the core language leaves out. They are looked up when they are needed."""

    program: Program
    variable: Callable[[Variable], str | None]  # None for one that the user did not name
    function: Callable[[str], Spelling]
    fields: Callable[[str], tuple[str, ...]]  # of a constructor

    @staticmethod
    def of(project: Project, analysis: Analysis) -> Vocabulary:
        """Valid until a text of the project changes."""

        def variable(it: Variable) -> str | None:
            return analysis.sources[it.function].variable_name(it.index)

        def function(name: str) -> Spelling:
            layout = function_layout(project, analysis.path, name)
            bare = analysis.sources[name].name
            if layout is None:
                return Spelling(bare)
            return Spelling(bare, layout.is_method, tuple(map(len, layout.parameter_lists)))

        fields = partial(field_names, project, analysis.path)
        return Vocabulary(analysis.program, variable, cache(function), cache(fields))

    def portable(self, program: Program) -> Vocabulary:
        """The names in a part of the program, in a form that can be sent to a worker."""
        variables = {
            variable: name
            for function in program.functions.values()
            for var in variables_of(function)
            if (name := self.variable(variable := Variable(function.name, var.index))) is not None
        }
        functions = {name: self.function(name) for name in program.functions}
        cases = (case for data in program.data_types.values() for case in data.constructors)
        fields = {case.name: self.fields(case.name) for case in cases}
        return Vocabulary(program, variables.get, functions.__getitem__, fields.__getitem__)

    def name(self, function: Function, var: Var) -> str | None:
        """As `variable`, but the receiver of a method is `this`."""
        name = self.variable(Variable(function.name, var.index))
        if name is None and function.params and function.params[0].index == var.index:
            outermost = function
            while outermost.parent is not None:
                outermost = self.program.functions[outermost.parent]
            is_receiver = self.function(outermost.name).is_method
            return "this" if is_receiver and outermost.params[0].sort == var.sort else None
        return name


def variables_of(function: Function) -> list[Var]:
    """Its parameters and its result, and all the variables that it binds."""
    variables = [*function.params, function.result]
    for node in walk(*function.expressions()):
        if isinstance(node, Block):
            variables += (step.variable for step in node.steps if isinstance(step, Let))
        elif isinstance(node, Lambda | Forall):
            variables += node.params
    return variables
