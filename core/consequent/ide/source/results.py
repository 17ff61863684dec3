"""The answers to an editor's queries."""

from __future__ import annotations

from enum import StrEnum

from consequent.ir.runs import Place, Variable
from consequent.records import record
from consequent.syntax.span import Span


class SymbolKind(StrEnum):
    PACKAGE = "package"
    OBJECT = "object"
    CLASS = "class"
    TRAIT = "trait"  # or an abstract class
    ENUM = "enum"
    ENUM_CASE = "enumCase"
    TYPE = "type"  # an alias, or a built-in type
    TYPE_PARAMETER = "typeParameter"
    FUNCTION = "function"
    METHOD = "method"
    FIELD = "field"
    VALUE = "value"
    PARAMETER = "parameter"
    KEYWORD = "keyword"  # also the built-in spec forms, such as `require`


@record
class Description:
    """The name or the smallest expression at an offset."""

    span: Span
    code: str  # Scala: `def size: BigInt`, `xs: List[T]`, or only the type of an expression
    docs: str = ""  # the Scaladoc, without its markers
    variable: Variable | None = None
    place: Place | None = None
    function: str | None = None  # the core function that the name stands for


@record
class Refusal:
    """Why a rename cannot be done."""

    message: str


@record
class OutlineSymbol:
    name: str
    kind: SymbolKind
    detail: str
    name_span: Span
    span: Span
    container: str = ""
    children: tuple[OutlineSymbol, ...] = ()


@record
class Completion:
    label: str
    kind: SymbolKind
    detail: str = ""
    docs: str = ""


@record
class Signature:
    label: str
    parameters: tuple[tuple[int, int], ...]  # ranges of `label`
    docs: str = ""


@record
class SignatureHelp:
    signatures: tuple[Signature, ...]
    active_signature: int
    active_parameter: int


@record
class Token:
    span: Span  # never more than one line
    kind: SymbolKind
    is_definition: bool
    is_library: bool


@record
class ParameterLayout:
    name: str
    type: str  # as Scala source
    span: Span  # `name: Type`


@record
class EnsuringLayout:
    span: Span  # from the end of the body to the end of the clause
    condition: Span  # the Boolean expression
    result_name: str | None  # None for `_` and for a pattern


@record
class FunctionLayout:
    """Where the parts of a `def` are, for edits to it."""

    name: str
    span: Span  # the whole definition, with its annotations
    type_params: tuple[str, ...]  # those that a call writes
    parameter_lists: tuple[tuple[ParameterLayout, ...], ...]
    result_type: str
    body: Span | None  # with its braces and requires, without `ensuring` and `.holds`
    has_braces: bool
    first_statement: Span | None  # of the body
    requires: tuple[Span, ...]  # each whole `require(…)` statement
    ensuring: EnsuringLayout | None  # the last one
    is_lemma: bool
    is_method: bool  # its first core parameter is the receiver
    is_local: bool
    outermost: Span  # the member of an object or file around it; a lemma can follow this

    def call(self, arguments: tuple[str, ...], type_arguments: tuple[str, ...] = ()) -> str:
        """A call as it is written after `outermost`, from the core parameters' values."""
        rest = list(arguments)
        text = f"({rest.pop(0)}).{self.name}" if self.is_method else self.name
        if type_arguments:
            text += f"[{', '.join(type_arguments)}]"
        for parameters in self.parameter_lists:
            text += f"({', '.join(rest[: len(parameters)])})"
            del rest[: len(parameters)]
        return text


@record
class MatchLayout:
    span: Span
    subject: Span
    cases: tuple[Span, ...]  # each from `case` to the end of its body
