"""Syntax trees as one line of Scala in which all grouping is spelt out."""

import dataclasses

from consequent.syntax import tree as t
from consequent.syntax.parser import parse


def all_members(members):
    for member in members:
        yield member
        yield from all_members(getattr(member.node, "members", ()))


def errors_of(source):
    """Each error as the text under it and its message."""
    return [
        (source[member.offset + error.start : member.offset + error.end], error.message)
        for member in all_members(parse(source).members)
        for error in member.errors
    ]


def walk(root):
    """The nodes in `root`, but not those of its members."""
    stack = [root]
    while stack:
        value = stack.pop()
        if isinstance(value, tuple):
            stack += value
        elif isinstance(value, t.Node | t.Modifiers):
            stack += (getattr(value, field.name) for field in dataclasses.fields(value))
            if isinstance(value, t.Node):
                yield value


def show_file(source):
    return _all(parse(source).members, "; ")


def _all(nodes, separator=", "):
    return separator.join(map(show, nodes))


def _after(prefix, node):
    return "" if node is None else prefix + show(node)


def _brackets(nodes):
    return f"[{_all(nodes)}]" if nodes else ""


def _applied(arg_lists):
    return "".join(f"({_all(args)})" for args in arg_lists)


def _signature(node):
    return _brackets(node.type_params) + _all(node.param_lists, "")


def show(node):
    match node:
        case t.Member():
            return show(node.node)
        case t.Name():
            return node.text
        case t.Literal():
            return (
                f"{node.kind}:{node.value}" if node.kind in ("Long", "Char") else repr(node.value)
            )
        case t.Unsupported():
            return f"<{node.what}>"
        case t.UnsupportedDef():
            return f"<{node.what}{_after(' ', node.name)}>"
        case t.Invalid():
            return "<invalid>"
        case t.NamedType():
            return _all(node.path, ".") + _brackets(node.args) + ".type" * node.singleton
        case t.TupleType() | t.Tuple() | t.TuplePattern():
            return f"({_all(node.parts)})"
        case t.FunctionType():
            return f"(({_all(node.params)}) => {show(node.result)})"
        case t.WildcardType() | t.WildcardPattern():
            return "_"
        case t.This():
            return f"<this{_after(' ', node.qualifier)}>"
        case t.Super():
            return "<super>"
        case t.Select():
            return f"{show(node.target)}.{node.name.text}"
        case t.Argument():
            name = f"{node.name.text} = " if node.name else ""
            return name + show(node.value) + "*" * node.spread
        case t.Apply():
            return f"{show(node.function)}({'using ' * node.using}{_all(node.args)})"
        case t.TypeApply():
            return show(node.function) + _brackets(node.args)
        case t.Infix():
            pairs = zip(node.operators, node.operands[1:], strict=True)
            return f"({show(node.operands[0])} {_all([n for pair in pairs for n in pair], ' ')})"
        case t.Prefix():
            return f"({node.operator.text}{show(node.operand)})"
        case t.Parens():
            return f"⟨{show(node.inner)}⟩"
        case t.Ascription():
            return f"({show(node.value)}:{_after(' ', node.type)}{_all(node.annotations)})"
        case t.New():
            return f"(new {show(node.type)}{_applied(node.arg_lists)})"
        case t.AnonymousClass():
            return f"(new {show(node.definition)})"
        case t.LocalClass():
            return show(node.definition)
        case t.Branch():
            return f"if {show(node.test)} then {show(node.body)}"
        case t.If():
            return f"({_all(node.branches, ' else ')}{_after(' else ', node.otherwise)})"
        case t.Case():
            guard = _after(" if ", node.guard)
            return f"case {show(node.pattern)}{guard} => {_all(node.body.statements, '; ')}"
        case t.Match():
            return f"({show(node.subject)} match {{{_all(node.cases, ' ')}}})"
        case t.CaseLambda():
            return f"{{{_all(node.cases, ' ')}}}"
        case t.Lambda():
            return f"(({_all(node.params)}) => {show(node.body)})"
        case t.Block():
            return f"{{{_all(node.statements, '; ')}}}"
        case t.Generator():
            return f"{show(node.pattern)} <- {show(node.source)}"
        case t.Guard():
            return f"if {show(node.test)}"
        case t.For():
            keyword = "yield" if node.yields else "do"
            return f"(for {_all(node.clauses, '; ')} {keyword} {show(node.body)})"
        case t.While():
            return f"(while {show(node.test)} do {show(node.body)})"
        case t.Assign():
            operator = node.operator.text if node.operator else "="
            return f"{show(node.target)} {operator} {show(node.value)}"
        case t.Return():
            return "return" + _after(" ", node.value)
        case t.Throw():
            return f"throw {show(node.exception)}"
        case t.EtaExpansion():
            return f"({show(node.function)} _)"
        case t.BindPattern():
            return f"${node.name.text}{_after(' @ ', node.pattern)}"
        case t.TypedPattern():
            return f"({show(node.pattern)}: {show(node.type)})"
        case t.StablePattern():
            return _all(node.path, ".")
        case t.ExtractorPattern():
            return f"{_all(node.path, '.')}{_brackets(node.type_args)}({_all(node.args)})"
        case t.AlternativePattern():
            return f"({_all(node.options, ' | ')})"
        case t.Annotation():
            return f"@{node.name.text}" + _applied([node.args] if node.args else [])
        case t.Modifiers():
            return "".join(
                f"{word} " for word in [*map(show, node.annotations), *sorted(node.words)]
            )
        case t.TypeParam():
            bounds = _after(" >: ", node.lower) + _after(" <: ", node.upper)
            return node.variance + node.name.text + bounds + _after(" ", node.unsupported)
        case t.Param():
            declared = _after(": => " if node.by_name else ": ", node.type) + "*" * node.repeated
            return show(node.modifiers) + node.name.text + declared + _after(" = ", node.default)
        case t.ParamList():
            return f"({'using ' * node.implicit}{_all(node.params)})"
        case t.FunctionDef():
            extension = f"extension {_signature(node.extension)} " if node.extension else ""
            header = f"{extension}{show(node.modifiers)}def {node.name.text}{_signature(node)}"
            return header + _after(": ", node.result) + _after(" = ", node.body)
        case t.ValDef():
            header = f"{show(node.modifiers)}val {show(node.pattern)}"
            return header + _after(": ", node.type) + _after(" = ", node.value)
        case t.TypeDef():
            return f"type {node.name.text}{_brackets(node.type_params)} = {show(node.alias)}"
        case t.Selector():
            return node.name.text + _after(" as ", node.rename)
        case t.Import():
            keyword = "export" if node.is_export else "import"
            return f"{keyword} {_all(node.path, '.')}.{{{_all(node.selectors)}}}"
        case t.Parent():
            return show(node.type) + _applied(node.arg_lists)
        case t.ClassDef():
            kind = "" if node.kind is t.ClassKind.ENUM_CASE else f"{node.kind} "
            header = f"{show(node.modifiers)}{kind}{node.name.text}{_signature(node)}"
            parents = f" extends {_all(node.parents)}" if node.parents else ""
            alias = f"{node.self_name.text} => " if node.self_name else ""
            body = f" {{{alias}{_all(node.members, '; ')}}}" if node.members else ""
            return header + parents + body
        case t.PackageDef():
            return f"package {_all(node.path, '.')} {{{_all(node.members, '; ')}}}"
    raise TypeError(node)
