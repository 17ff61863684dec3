"""Translates a TIP problem (SMT-LIB dialect) to a Stainless-style Scala file with a lemma `goal`.

Names get a prefix, so none clashes with Scala or its library. What SMT-LIB leaves unspecified (a
selector on another constructor, division by zero) is a `???` function. `assert`s are dropped: in
TIP they are helper lemmas, and so hints.
"""

from __future__ import annotations

import re
from itertools import count, pairwise

from benchmarks.tip.problems import Sexp, Signature, generic, match_sorts, parse, safe, substitute

Scope = dict[str, tuple[str, Sexp]]  # a variable's Scala name and its sort

OPERATORS = {"and": "&&", "or": "||", "+": "+", "-": "-", "*": "*"}
RELATIONS = {"=": "==", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
REMAINDER = "a.mod(if (b < 0) -b else b)"
DIVISIONS = {"div": f"(a - {REMAINDER}) / b", "mod": REMAINDER}  # both Euclidean


def sort_text(sort: Sexp) -> str:
    if isinstance(sort, str):
        return {"Int": "BigInt", "Bool": "Boolean"}.get(sort) or safe("T_", sort)
    if sort[0] == "=>":
        return f"(({', '.join(map(sort_text, sort[1:-1]))}) => {sort_text(sort[-1])})"
    return sort_text(sort[0]) + brackets(sort[1:])


def brackets(sorts: list[Sexp]) -> str:
    return f"[{', '.join(map(sort_text, sorts))}]" if sorts else ""


class _Ordered(Exception):
    """TIP lets a function compare the values of a type parameter, if it is only used at `Int`."""


class Translator:
    """Turns commands into definitions, one after the other."""

    def __init__(self) -> None:
        self.output: list[str] = ["import stainless.lang._"]
        self.signatures: dict[str, Signature] = {}
        self.if_used: dict[str, str] = {}  # definitions that are written at their first use
        self.fresh = count()
        for op, body in DIVISIONS.items():
            self.signatures[op] = Signature(f"smt_{op}", [], ["Int", "Int"], "Int")
            self.if_used[op] = (
                f"def {op}ByZero(a: BigInt): BigInt = ???\n"
                f"def smt_{op}(a: BigInt, b: BigInt): BigInt = "
                f"if (b == 0) {op}ByZero(a) else {body}"
            )

    def command(self, form: Sexp) -> None:
        match form:
            case ["declare-datatype", name, body]:
                self.datatype(name, *generic(body))
            case ["declare-sort", name, "0"]:  # TIP's `Any`: as many values as needed
                self.output.append(f"case class {sort_text(name)}(id: BigInt)")
            case ["declare-const", name, sort]:
                types, result = generic(sort)
                self.signatures[name] = Signature(safe("f_", name), types, [], result)
                head = f"def {safe('f_', name)}{brackets(types)}(): {sort_text(result)}"
                self.output.append(f"{head} = ???")
            case ["define-fun" | "define-fun-rec", *head, body]:
                self.functions([head], [body])
            case ["define-funs-rec", heads, bodies]:
                self.functions(heads, bodies)
            case ["prove", claim]:
                types, body = generic(claim)
                params: list[Sexp] = []
                while body[0] == "forall":
                    params, body = params + body[1], body[2]
                names, scope = self.bind(params, {})
                text = self.term(body, scope, "  ")[0]
                head = f"def goal{brackets(types)}({names}): Boolean"
                self.output.append(f"{head} = {{\n  {text}\n}}.holds")
            case ["assert", _]:
                pass
            case _:
                raise ValueError(f"unsupported command: {form[0]}")

    def datatype(self, name: str, types: list[str], constructors: list[Sexp]) -> None:
        sort, of = [name, *types] if types else name, brackets(types)
        lines = [f"sealed abstract class {sort_text(sort)}"]
        for constructor, *fields in constructors:
            case = safe("C_", constructor)
            self.signatures[constructor] = Signature(case, types, [it for _, it in fields], sort)
            names = [f"p{i}" for i in range(len(fields))]
            params = ", ".join(f"p{i}: {sort_text(it)}" for i, (_, it) in enumerate(fields))
            lines.append(f"case class {case}{of}({params}) extends {sort_text(sort)}")
            for field, (selector, result) in zip(names, fields, strict=True):
                getter, head = (
                    safe("f_", selector),
                    f"{of}(x: {sort_text(sort)}): {sort_text(result)}",
                )
                self.signatures[selector] = Signature(getter, types, [sort], result)
                text = f"def {getter}{head} = x match {{ case {case}({', '.join(names)}) => {field}"
                if len(constructors) > 1:
                    text = f"def any_{getter}{head} = ???\n{text}; case _ => any_{getter}{of}(x)"
                self.if_used[selector] = text + " }"
        self.output.append("\n".join(lines))

    def functions(self, heads: list[Sexp], bodies: list[Sexp]) -> None:
        parts = [(name, *generic(rest[0] if len(rest) == 1 else rest)) for name, *rest in heads]
        try:
            self.define(parts, bodies)
        except _Ordered as ordered:
            at_int = {ordered.args[0]: "Int"}
            parts = [
                (name, [it for it in types if it not in at_int], _renamed(rest, at_int))
                for name, types, rest in parts
            ]
            self.define(parts, _renamed(bodies, at_int))

    def define(self, parts: list[tuple[str, list[str], Sexp]], bodies: list[Sexp]) -> None:
        for name, types, (params, result) in parts:
            self.signatures[name] = Signature(
                safe("f_", name), types, [it for _, it in params], result
            )
            self.if_used.pop(name, None)
        for (name, types, (params, result)), body in zip(parts, bodies, strict=True):
            names, scope = self.bind(params, {})
            head = f"def {safe('f_', name)}{brackets(types)}({names}): {sort_text(result)}"
            self.output.append(f"{head} =\n  {self.term(body, scope, '  ')[0]}")

    def bind(self, params: list[Sexp], scope: Scope) -> tuple[str, Scope]:
        """Every binder gets a name of its own, as Scala's `val` is recursive and `let` is not."""
        new = {name: (f"{safe('v', name)}_{next(self.fresh)}", sort) for name, sort in params}
        return ", ".join(f"{name}: {sort_text(sort)}" for name, sort in new.values()), scope | new

    def term(self, form: Sexp, scope: Scope, indent: str) -> tuple[str, Sexp]:
        """Its text, which needs no further parentheses, and its sort."""
        inner = indent + "  "
        match form:
            case str() if form in scope:
                return scope[form]
            case "true" | "false":
                return form, "Bool"
            case str() if form.isdigit():
                return f"BigInt({form})" if int(form) < 2**31 else f'BigInt("{form}")', "Int"
            case str():
                return self.call(form, [], [])
            case ["_", name, *types]:
                return self.call(name, [], types)
            case ["let", bindings, body]:
                values = [(name, *self.term(it, scope, inner)) for name, it in bindings]
                lines = []
                for name, value, sort in values:
                    declared, scope = self.bind([[name, sort]], scope)
                    lines.append(f"{inner}val {declared} = {value};\n")
                text, sort = self.term(body, scope, inner)
                return f"({{\n{''.join(lines)}{inner}{text}\n{indent}}})", sort
            case ["match", subject, cases]:
                value, subject_sort = self.term(subject, scope, indent)
                lines = []
                for pattern, body in cases:
                    shown, within = self.pattern(pattern, subject_sort, scope)
                    text, sort = self.term(body, within, inner)
                    lines.append(f"{inner}case {shown} => {text}\n")
                if value.startswith("C_"):  # a constructor's own type has no other cases
                    value = f"({value}: {sort_text(subject_sort)})"
                return f"({value} match {{\n{''.join(lines)}{indent}}})", sort
            case ["lambda" | "forall" | "exists" as binder, params, body]:
                names, scope = self.bind(params, scope)
                text, sort = self.term(body, scope, inner)
                if binder == "lambda":
                    return f"(({names}) => {text})", ["=>", *(it for _, it in params), sort]
                sign = "!" if binder == "exists" else ""
                return f"({sign}forall(({names}) => {sign}{text}))", "Bool"
        args = [self.term(it, scope, indent) for it in form[1:]]
        if form[0][0] == "_" and isinstance(form[0], list):
            return self.call(form[0][1], args, form[0][2:])
        return self.operation(form[0], args)

    def pattern(self, form: Sexp, sort: Sexp, scope: Scope) -> tuple[str, Scope]:
        if form == "_":
            return "_", scope
        constructor, *names = [form] if isinstance(form, str) else form
        signature = self.signatures[constructor]
        types = match_sorts([signature.result], [sort])
        sorts = (substitute(it, types) for it in signature.params)
        _, scope = self.bind(list(zip(names, sorts, strict=True)), scope)
        return f"{signature.name}({', '.join(scope[it][0] for it in names)})", scope

    def operation(self, op: str, args: list[tuple[str, Sexp]]) -> tuple[str, Sexp]:
        texts, sort = [text for text, _ in args], args[0][1]
        match op, texts:
            case "ite", [condition, yes, no]:
                return f"(if ({condition}) {yes} else {no})", args[1][1]
            case "@", [function, *rest]:
                return f"{function}({', '.join(rest)})", sort[-1]
            case "not" | "-", [operand]:
                return f"({'!' if op == 'not' else '-'}{operand})", sort
            case "=>", [first, *rest]:
                return f"({first} ==> {self.operation(op, args[1:])[0]})" if rest else first, sort
            case "distinct", _:
                pairs = (f"{a} != {b}" for i, a in enumerate(texts) for b in texts[i + 1 :])
                return f"({' && '.join(pairs)})", "Bool"
            case "div" | "mod", [a, b] if re.fullmatch(r"BigInt\([1-9]\d*\)", b):
                return f"{a}.mod({b})" if op == "mod" else f"(({a} - {a}.mod({b})) / {b})", sort
        if op in self.signatures:
            return self.call(op, args, [])
        if op in RELATIONS:
            if op != "=" and sort != "Int":
                raise _Ordered(sort)
            return (
                f"({' && '.join(f'{a} {RELATIONS[op]} {b}' for a, b in pairwise(texts))})",
                "Bool",
            )
        return f"({f' {OPERATORS[op]} '.join(texts)})", sort

    def call(self, name: str, args: list[tuple[str, Sexp]], given: list[Sexp]) -> tuple[str, Sexp]:
        signature = self.signatures[name]
        if name in self.if_used:
            self.output.append(self.if_used.pop(name))
        types = match_sorts(signature.params, [sort for _, sort in args])
        given = given or [types[it] for it in signature.type_params]
        result = substitute(signature.result, dict(zip(signature.type_params, given, strict=True)))
        return f"{signature.name}{brackets(given)}({', '.join(text for text, _ in args)})", result


def _renamed(form: Sexp, names: dict[str, str]) -> Sexp:
    return names.get(form, form) if isinstance(form, str) else [_renamed(it, names) for it in form]


def to_scala(text: str) -> str:
    """The spec file for a problem."""
    translator = Translator()
    for form in parse(text):
        translator.command(form)
    return "\n\n".join(translator.output) + "\n"
