"""Random values of the core language, and their forms for the JVM."""

import re

from consequent.ir.printing import show, show_sort
from consequent.ir.program import bare_name
from consequent.ir.sorts import BIG_INT, Kind, bounds
from consequent.ir.values import ArrayValue, Data, ListValue, MapValue, Table

_NEED_NO_IMPORT = ("stainless.lang.", "consequent.predef.")
_DEPTH = 3
_BIG = (2**31 - 1, 2**31, -(2**31) - 1, 2**32 + 1, 2**63, -(2**64) - 3)
_TEXTS = ("", "a", "b", "ab", 'a"\\\n', "é😀")


class NoValue(Exception):
    """This attempt found no value of the sort."""


def random_arguments(random, sorts, program, attempt):
    """The first two attempts take the least and the greatest of each machine integer."""
    return tuple(
        bounds(sort)[attempt]
        if attempt < 2 and sort.kind is Kind.MACHINE_INT
        else random_value(random, sort, program)
        for sort in sorts
    )


def random_value(random, sort, program, depth=_DEPTH):
    """Mostly small, so that values meet, and now and then at the edge of their type."""

    def part(inner):
        return random_value(random, inner, program, depth - 1)

    if depth < -2 * _DEPTH:
        raise NoValue
    count = range(random.randint(0, max(depth, 0)))
    match sort.kind:
        case Kind.BOOLEAN:
            return random.random() < 0.5
        case Kind.VARIABLE:
            return random.randint(0, 2)
        case Kind.BIG_INT:
            return random.choice(_BIG) if random.random() < 0.05 else random.randint(-2, 4)
        case Kind.MACHINE_INT | Kind.CHAR:
            low, high = bounds(sort)
            edges = (low, high, low + 1, high - 1, 31, 33, 64, random.randint(low, high))
            return random.choice(edges if random.random() < 0.5 else range(max(low, -2), 5))
        case Kind.STRING:
            return random.choice(_TEXTS)
        case Kind.LIST:
            length = {("Nil",): 0, ("Cons",): len(count) + 1}.get(sort.cases, len(count))
            return ListValue([part(sort.args[0]) for _ in range(length)])
        case Kind.ARRAY:
            return ArrayValue.of([part(sort.args[0]) for _ in count])
        case Kind.SET:
            return frozenset(part(sort.args[0]) for _ in count)
        case Kind.BAG:
            return MapValue({part(sort.args[0]): random.randint(1, 3) for _ in count})
        case Kind.MAP:
            return MapValue({part(sort.args[0]): part(sort.args[1]) for _ in count})
        case Kind.FUNCTION:
            *params, result = sort.args
            comparable = params and not any(it.kind is Kind.FUNCTION for it in params)
            points = {tuple(map(part, params)): part(result) for _ in count if comparable}
            return Table(tuple(points.items()), part(result))
        case Kind.TUPLE | Kind.DATA:
            cases = [it for it in program.input_constructors(sort) if _can_be_written(it)]
            if depth <= 0:
                cases = [it for it in cases if not _holds_data(it)] or cases
            if not cases:
                raise NoValue
            case = random.choice(cases)
            return Data(case.name, tuple(map(part, case.fields)))
    raise NotImplementedError(f"no random values of the kind {sort.kind}")


def _can_be_written(constructor):
    """Show.scala sees only the fields of a case class, and a local class has no name outside."""
    return not (constructor.is_unseen or constructor.has_identity or "#new." in constructor.name)


def _holds_data(constructor):
    return any(field.kind is Kind.DATA for field in constructor.fields)


# An instance of a plain, anonymous or local class, of which the JVM shows no fields, or not all.
OPAQUE = "<instance>"
_LONGEST_ARRAY = 100_000  # a longer one is as opaque, since its text may not fit in memory


def canonical(value, sort, program):
    """The text that jvm/Show.scala gives for the same value."""

    def applied(name, values, sorts, order=list):
        parts = (canonical(*pair, program) for pair in zip(values, sorts, strict=True))
        return f"{name}({', '.join(order(parts))})"

    match sort.kind:
        case Kind.BOOLEAN:
            return str(value).lower()
        case Kind.BIG_INT | Kind.VARIABLE | Kind.MACHINE_INT | Kind.CHAR:
            return f"{show_sort(sort, program)}({value})"
        case Kind.STRING:
            units = memoryview(value.encode("utf-16", "surrogatepass")).cast("H")[1:]
            return f"String({', '.join(map(str, units))})"
        case Kind.LIST:
            return applied("List", value, sort.args * len(value))
        case Kind.ARRAY if len(value) > _LONGEST_ARRAY:
            return OPAQUE
        case Kind.ARRAY:
            return applied("Array", value, sort.args * len(value))
        case Kind.SET:
            return applied("Set", value, sort.args * len(value), sorted)
        case Kind.BAG | Kind.MAP:
            sorts = (*sort.args, BIG_INT)[:2]
            entries = sorted(applied("", entry, sorts) for entry in value.entries.items())
            return f"{sort.kind}({', '.join(entries)})"
        case Kind.FUNCTION:
            return "<function>"
        case Kind.TUPLE:
            return applied("", value.fields, sort.args)
        case Kind.DATA if sort.name == "consequent.predef.Seq":
            return applied("Seq", value.fields[0], sort.args * len(value.fields[0]))
        case Kind.DATA if sort.name == "consequent.predef.Vector":
            elements = value.fields[0].fields[0]
            return applied("Seq", elements, sort.args * len(elements))
        case Kind.DATA if sort.name == "consequent.predef.PartialFunction":
            return "<function>"
        case Kind.DATA:
            (case,) = program.constructors(sort._replace(cases=(value.constructor,)))
            if case.has_identity:
                return OPAQUE
            shown = case.lists[0][0] * (not case.lists[0][1]) if case.lists else None
            return applied(bare_name(case.name), value.fields[:shown], case.fields[:shown])
    raise NotImplementedError(f"no text for values of the kind {sort.kind}")


def as_source(values, sorts, program):
    return tuple(show(value, sort, program) for value, sort in zip(values, sorts, strict=True))


def arguments_expression(texts, sorts, program):
    """Scala for the sequence of these arguments, with the imports that their classes need."""
    imports = "".join(f"import {name}; " for name in sorted(_class_names(sorts, program)))
    pairs = zip(texts, sorts, strict=True)
    typed = ", ".join(_typed(text, sort, program) for text, sort in pairs)
    return f"{{ {imports}_root_.judge.arguments({typed}) }}"


def _typed(text, sort, program):
    """With its type, unless it is a case object: its type has no plain name."""
    cases = program.constructors(sort) if sort.kind is Kind.DATA else ()
    if len(cases) == 1 and cases[0].is_object:
        return text
    return f"(({text}): {show_sort(sort, program)})"


def _class_names(sorts, program):
    names, seen, pending = set(), set(), list(sorts)
    while pending:
        sort = pending.pop()
        pending += sort.args
        if sort.kind is Kind.DATA and sort.name not in seen:
            seen.add(sort.name)
            names.add(sort.name)
            for case in program.data_types[sort.name].constructors:
                pending += case.fields
                # A case of an enum is written with its enum's name, so that is what to import.
                names.add(case.name.rsplit(".", case.written.count("."))[0])
    names = {re.sub(r"#(\d+|unseen)", "", name) for name in names if "#new." not in name}
    return {name for name in names if "." in name and not name.startswith(_NEED_NO_IMPORT)}
