"""Translates a TIP problem to plain SMT-LIB, for cvc5.

Each polymorphic function and data type is copied for the types at which the goal uses it. The
goal's own type parameters become `Int`. As for Scala, the helper lemmas are dropped.
"""

from __future__ import annotations

from benchmarks.tip.problems import Sexp, Signature, generic, match_sorts, parse, safe, substitute

Types = dict[str, Sexp]  # by the name of a type parameter, or of a variable

_RELATIONS = ("=", "distinct", "<", "<=", ">", ">=")


class _Monomorphiser:
    def __init__(self) -> None:
        self._data: dict[str, tuple[list[str], list[Sexp]]] = {}
        self._signatures: dict[str, Signature] = {}
        self._definitions: dict[str, tuple[list[Sexp], Sexp]] = {}  # parameters and body
        self._constants: set[str] = set()
        self._sorts: dict[str, str] = {}  # the constructors of each copy of a data type
        self._functions: dict[str, tuple[str, str]] = {}  # the head and the body of each copy
        self._declarations: dict[str, str] = {}

    def read(self, form: Sexp) -> None:
        match form:
            case ["declare-datatype", name, body]:
                types, constructors = self._data[name] = generic(body)
                sort = [name, *types] if types else name
                for case, *fields in constructors:
                    self._signatures[case] = Signature(case, types, [s for _, s in fields], sort)
                    for selector, result in fields:
                        self._signatures[selector] = Signature(selector, types, [sort], result)
            case ["declare-const", name, sort]:
                self._signatures[name] = Signature(name, generic(sort)[0], [], generic(sort)[1])
                self._constants.add(name)
            case ["define-fun" | "define-fun-rec", *head, body]:
                self.read(["define-funs-rec", [head], [body]])
            case ["define-funs-rec", heads, bodies]:
                for (name, *rest), body in zip(heads, bodies, strict=True):
                    types, (params, result) = generic(rest[0] if len(rest) == 1 else rest)
                    self._signatures[name] = Signature(name, types, [s for _, s in params], result)
                    self._definitions[name] = params, body

    def script(self, claim: Sexp) -> str:
        types, body = generic(claim)
        goal = self._term(body, {}, dict.fromkeys(types, "Int"))[0]
        lines = []
        if self._sorts:
            names = " ".join(f"({name} 0)" for name in self._sorts)
            lines.append(f"(declare-datatypes ({names}) ({' '.join(self._sorts.values())}))")
        lines += self._declarations.values()
        if self._functions:
            heads, bodies = map(" ".join, zip(*self._functions.values(), strict=True))
            lines.append(f"(define-funs-rec ({heads}) ({bodies}))")
        text = "\n".join([*lines, f"(assert (not {goal}))", "(check-sat)"])
        return f"(set-logic {'HO_ALL' if '(->' in text else 'ALL'})\n{text}\n"

    def _sort(self, sort: Sexp) -> str:
        name, *args = [sort] if isinstance(sort, str) else sort
        if name == "=>":
            return f"(-> {' '.join(map(self._sort, args))})"
        if name not in self._data:
            return "Bool" if name == "Bool" else "Int"
        copy = _copy_name("T_", name, args)
        if copy not in self._sorts:
            self._sorts[copy] = ""
            types = dict(zip(self._data[name][0], args, strict=True))
            cases = []
            for case, *fields in self._data[name][1]:
                parts = [
                    f" ({_copy_name('f_', field, args)} {self._sort(substitute(its, types))})"
                    for field, its in fields
                ]
                cases.append(f"({_copy_name('f_', case, args)}{''.join(parts)})")
            self._sorts[copy] = f"({' '.join(cases)})"
        return copy

    def _binders(self, params: list[Sexp], types: Types) -> tuple[str, Types]:
        bound = {name: substitute(sort, types) for name, sort in params}
        return " ".join(f"({safe('v', n)} {self._sort(s)})" for n, s in bound.items()), bound

    def _term(self, form: Sexp, scope: Types, types: Types) -> tuple[str, Sexp]:
        """Its text and its sort."""
        match form:
            case str() if form in scope:
                return safe("v", form), scope[form]
            case str() if form.isdigit() or form in ("true", "false"):
                return form, "Int" if form.isdigit() else "Bool"
            case str() | ["_", *_]:
                return self._term([form], scope, types)
            case ["let", bindings, body]:
                values = {name: self._term(value, scope, types) for name, value in bindings}
                text, sort = self._term(body, scope | {n: v[1] for n, v in values.items()}, types)
                bound = " ".join(f"({safe('v', n)} {v[0]})" for n, v in values.items())
                return f"(let ({bound}) {text})", sort
            case ["match", subject, cases]:
                value, subject_sort = self._term(subject, scope, types)
                arms = []
                for pattern, body in cases:
                    shown, fields = self._pattern(pattern, subject_sort)
                    text, sort = self._term(body, scope | fields, types)
                    arms.append(f"({shown} {text})")
                return f"(match {value} ({' '.join(arms)}))", sort
            case ["lambda" | "forall" | "exists" as binder, params, body]:
                names, inner = self._binders(params, types)
                text, sort = self._term(body, scope | inner, types)
                sort = ["=>", *inner.values(), sort] if binder == "lambda" else sort
                return f"({binder} ({names}) {text})", sort
        name, *given = form[0][1:] if isinstance(form[0], list) else [form[0]]
        args = [self._term(arg, scope, types) for arg in form[1:]]
        texts, sorts = [text for text, _ in args], [sort for _, sort in args]
        if name in self._signatures:
            name, sort = self._copy(name, [substitute(it, types) for it in given], sorts)
        elif name == "@":
            sort = sorts[0][-1]
        else:
            sort = "Bool" if name in _RELATIONS else sorts[-1]
        return f"({name} {' '.join(texts)})" if texts else name, sort

    def _pattern(self, form: Sexp, sort: Sexp) -> tuple[str, Types]:
        if form == "_":
            return "other", {}
        case, *names = [form] if isinstance(form, str) else form
        signature = self._signatures[case]
        types = match_sorts([signature.result], [sort])
        copy = _copy_name("f_", case, [types[it] for it in signature.type_params])
        fields = {n: substitute(s, types) for n, s in zip(names, signature.params, strict=True)}
        return f"({copy} {' '.join(safe('v', n) for n in names)})" if names else copy, fields

    def _copy(self, name: str, given: list[Sexp], sorts: list[Sexp]) -> tuple[str, Sexp]:
        """The name and the result of a function at these type arguments, or for these arguments."""
        signature, found = self._signatures[name], match_sorts(self._signatures[name].params, sorts)
        given = given or [found[it] for it in signature.type_params]
        types = dict(zip(signature.type_params, given, strict=True))
        copy, result = _copy_name("f_", name, given), substitute(signature.result, types)
        written = self._sort(result)
        if name in self._constants:
            self._declarations[copy] = f"(declare-const {copy} {written})"
        elif name in self._definitions and copy not in self._functions:
            self._functions[copy] = "", ""
            params, body = self._definitions[name]
            names, scope = self._binders(params, types)
            text = self._term(body, scope, types)[0]
            self._functions[copy] = f"({copy} ({names}) {written})", text
        return copy, result


def _copy_name(prefix: str, name: str, types: list[Sexp]) -> str:
    return safe(prefix, name + (repr(types) if types else ""))


def to_smtlib(text: str) -> str:
    """A script whose answer is `unsat` if the problem's claim is true."""
    forms, monomorphiser = parse(text), _Monomorphiser()
    for form in forms:
        monomorphiser.read(form)
    return monomorphiser.script(next(form[1] for form in forms if form[0] == "prove"))
