"""Where the parts of a definition are, for code actions."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import fields

from consequent.frontend.linking import span_in
from consequent.frontend.project import Project
from consequent.ide.source import cursor
from consequent.ide.source.results import (
    EnsuringLayout,
    FunctionLayout,
    MatchLayout,
    ParameterLayout,
)
from consequent.ir import sorts
from consequent.ir.runs import Place
from consequent.ir.type_names import show_sort
from consequent.semantics.bodies.operands import unwrapped
from consequent.semantics.notes import Range
from consequent.semantics.symbols import ClassSymbol, FunctionSymbol, Symbol
from consequent.syntax import tree
from consequent.syntax.span import Span


def function_layout(project: Project, path: str, function: str) -> FunctionLayout | None:
    """Of a core function of `project.analysis(path)`; None unless it is a `def`."""
    analysis = project.analysis(path)
    source = analysis.sources.get(function)
    if source is None or "#default" in function:
        return None
    found = member_nodes(project, source.name_span)
    if found is None:
        return None
    symbol, nodes = found
    named = (n for n in nodes if isinstance(n, tree.FunctionDef))
    node = next((n for n in named if span_in(symbol, n.name) == source.name_span), None)
    if node is None:
        return None
    core, is_local = analysis.program.functions[function], node is not symbol.member.node
    is_method = (
        not is_local
        and isinstance(symbol, FunctionSymbol)
        and (symbol.receiver is not None or symbol.is_extension)
    )
    text = symbol.member.text
    lists = tuple(
        tuple(
            ParameterLayout(
                p.name.text, text[p.type.start : p.type.end] if p.type else "", span_in(symbol, p)
            )
            for p in params.params
        )
        for params in node.param_lists
    )
    body, ensuring, is_lemma = _peel(symbol, node.body)
    statements = (
        body.statements if isinstance(body, tree.Block) else () if body is None else (body,)
    )
    return FunctionLayout(
        name=node.name.text,
        span=span_in(symbol, node),
        type_params=tuple(param.name.text for param in node.type_params),
        parameter_lists=lists,
        result_type=show_sort(core.result.sort),
        body=None if body is None else span_in(symbol, body),
        has_braces=isinstance(body, tree.Block)
        and text[body.start] == "{"
        and text[body.end - 1] == "}",
        first_statement=span_in(symbol, statements[0]) if statements else None,
        requires=tuple(span_in(symbol, s) for s in statements if _is_require(s)),
        ensuring=ensuring,
        is_lemma=is_lemma,
        is_method=is_method,
        is_local=is_local,
        outermost=_outermost(symbol),
    )


def _outermost(symbol: Symbol) -> Span:
    while symbol.owner is not None and symbol.owner.has_instances:
        symbol = symbol.owner
    return span_in(symbol, symbol.member.node)


def _is_require(statement: tree.Statement) -> bool:
    match statement:
        case tree.Apply(
            function=tree.Name(text="require") | tree.Select(name=tree.Name(text="require"))
        ):
            return True
    return False


def _peel(
    symbol: Symbol, body: tree.Expr | None
) -> tuple[tree.Expr | None, EnsuringLayout | None, bool]:
    """The body without what follows it, its last `ensuring`, and whether it `holds`."""
    ensuring, is_lemma = None, False
    while body is not None:
        clause = _clause(body)
        if clause is not None:
            body = clause[0]
        elif isinstance(body, tree.Block) and body.statements:
            # The clause may stand inside an indented body, after the `require`s.
            last = body.statements[-1]
            clause = _clause(last) if isinstance(last, tree.Expr) else None
            if clause is not None and len(body.statements) == 1:
                body = clause[0]
            elif clause is not None:
                return (
                    body,
                    ensuring or _ensuring(symbol, *clause),
                    is_lemma or clause[1] == "holds",
                )
        if clause is None:
            break
        ensuring, is_lemma = (
            ensuring or _ensuring(symbol, *clause),
            is_lemma or clause[1] == "holds",
        )
    return body, ensuring, is_lemma


def _clause(node: tree.Expr) -> tuple[tree.Expr, str, tree.Expr | None, int] | None:
    """For `target.ensuring(argument)` or `target.holds`: those three, and where it ends."""
    match node:
        case tree.Select(name=tree.Name(text="holds")):
            return node.target, "holds", None, node.end
        case tree.Apply(
            function=tree.Select(name=tree.Name(text="ensuring" | "holds" as word), target=target),
            args=[first, *_],
        ):
            return target, word, first.value, node.end
        case tree.Infix(
            operands=[target, argument], operators=[tree.Name(text="ensuring" | "holds" as word)]
        ):
            return target, word, argument, node.end
        case (
            tree.Infix(operands=[claim, _], operators=[tree.Name(text="because")])
            | tree.Apply(function=tree.Select(name=tree.Name(text="because"), target=claim))
        ):
            return _clause(claim)
    return None


def _ensuring(
    symbol: Symbol, target: tree.Expr, word: str, argument: tree.Expr | None, end: int
) -> EnsuringLayout | None:
    if word != "ensuring" or argument is None:
        return None
    condition, name = unwrapped(argument), None
    if isinstance(condition, tree.Lambda):
        if len(condition.params) == 1 and not condition.params[0].name.text.startswith("_"):
            name = condition.params[0].name.text
        condition = unwrapped(condition.body)
    elif isinstance(condition, tree.CaseLambda) and len(condition.cases) == 1:
        condition = unwrapped(condition.cases[0].body)
    return EnsuringLayout(span_in(symbol, Range(target.end, end)), span_in(symbol, condition), name)


def match_layout(project: Project, path: str, fail: Place) -> MatchLayout | None:
    """Of the `match` whose `Fail` is at that place."""
    blamed = project.analysis(path).sources[fail.function].site_span(fail.site)
    found = member_nodes(project, blamed)
    if found is None:
        return None
    symbol, nodes = found
    for node in nodes:
        if (
            isinstance(node, tree.Match)
            and span_in(symbol, Range(node.start, node.keyword.end)) == blamed
        ):
            cases = tuple(span_in(symbol, case) for case in node.cases)
            return MatchLayout(span_in(symbol, node), span_in(symbol, node.subject), cases)
    return None


def field_names(project: Project, path: str, constructor: str) -> tuple[str, ...]:
    """Of a core constructor of `project.analysis(path)`; none for a tuple."""
    files = project.revision().files
    key = f"stainless.collection.{constructor}" if constructor in (sorts.CONS, sorts.NIL) else None
    paths = (path, *project.analysis(path).imports, *(p for p, f in files.items() if f.is_library))
    for file in (files[candidate] for candidate in paths):
        if constructor.rpartition(".")[2].partition("#")[0] in file.text:
            symbol = file.symbols.by_key.get(constructor) or file.symbols.by_key.get(key or "")
            if isinstance(symbol, ClassSymbol):
                return tuple(field.name.text for field in symbol.fields)
    return ()


def member_nodes(project: Project, span: Span) -> tuple[Symbol, Iterator[tree.Node]] | None:
    """The member that holds the span, and its nodes."""
    symbols = cursor.symbols_at(project.revision().files[span.path], span.start)
    named = [symbol for symbol in symbols if span_in(symbol, symbol.name) == span] or symbols
    return (named[0], _descendants(named[0].member.node)) if named else None


def _descendants(root: tree.Node) -> Iterator[tree.Node]:
    pending: list[object] = [root]
    while pending:
        item = pending.pop()
        if isinstance(item, tree.Node):
            yield item
            pending += (getattr(item, field.name) for field in fields(item))
        elif isinstance(item, tuple):
            pending += item
