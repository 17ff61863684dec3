"""Values as Scala source, which type-checks where a value of its sort is expected.

Type variables are shown at `BigInt`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import cast

from consequent import tuning
from consequent.ir.program import Constructor, Program, bare_name
from consequent.ir.segments import Counting, Listed, Repeated, Segment, segments
from consequent.ir.sorts import BIG_INT, BOXED, CLASS_TAG, INT, LONG, Kind, Sort, is_bit_vector
from consequent.ir.values import ArrayValue, Data, ListValue, MapValue, Table, Value
from consequent.records import record

# Values share parts, so a small one in memory can be astronomically long in print.
MAX_LENGTH = 5_000_000

_ESCAPES = {"\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t", "\b": "\\b", "\f": "\\f"}
_SEQ = "consequent.predef.Seq"  # it holds a list, and is written without one
_VECTOR = "consequent.predef.Vector"  # it holds a `Seq`
_INTEGERS = (Kind.BIG_INT, Kind.VARIABLE)
_SCALARS = (*_INTEGERS, Kind.BOOLEAN, Kind.MACHINE_INT, Kind.CHAR, Kind.STRING)


@record
class _Part:
    value: Value
    sort: Sort
    explicit: bool = False  # it stands where no type is expected, so it must show its own


_Pieces = Iterator[str | _Part]


def show(value: Value, sort: Sort, program: Program, limit: int = MAX_LENGTH) -> str:
    """Text longer than `limit` is cut, and ends in `…`."""
    printer = _Printer(program)
    texts: list[str] = []
    length = 0
    pending: list[_Pieces] = [iter([_Part(value, sort)])]
    while pending and length <= limit:
        piece = next(pending[-1], None)
        if piece is None:
            pending.pop()
        elif isinstance(piece, str):
            texts.append(piece)
            length += len(piece)
        else:
            pending.append(printer.pieces(piece))
    text = "".join(texts)
    return text if length <= limit else text[: limit - 1] + "…"


def show_sort(sort: Sort, program: Program) -> str:
    args = [show_sort(arg, program) for arg in sort.args]
    match sort.kind:
        case Kind.VARIABLE:
            return "BigInt"
        case Kind.DATA if sort.name == BOXED:
            return "Any"
        case Kind.TUPLE:
            return f"({', '.join(args)})" if args else "Unit"
        case Kind.FUNCTION:
            return f"({', '.join(args[:-1])}) => {args[-1]}"
        case Kind.DATA if len(sort.cases) == 1 and _takes_root_args(program.constructors(sort)[0]):
            name = program.constructors(sort)[0].written or bare_name(sort.cases[0])
        case Kind.DATA | Kind.MACHINE_INT:
            name = bare_name(sort.name)
        case _:
            name = sort.cases[0] if len(sort.cases) == 1 else sort.kind.value
    return f"{name}[{', '.join(args)}]" if args else name


def _takes_root_args(case: Constructor) -> bool:
    """Whether the case's name and its root's type arguments make a type of Scala."""
    return not case.is_object and not case.type_args


def _quoted(text: str, quote: str) -> str:
    def escaped(char: str) -> str:
        if char in _ESCAPES or char == quote:
            return _ESCAPES.get(char, "\\" + char)
        if " " <= char <= "~":
            return char
        units = char.encode("utf-16-be", "surrogatepass").hex()
        return "".join(f"\\u{units[at : at + 4]}" for at in range(0, len(units), 4))

    return quote + "".join(map(escaped, text)) + quote


def _number(number: int, sort: Sort, explicit: bool) -> str:
    if sort.kind is Kind.CHAR:
        return _quoted(chr(number), "'")
    if sort.kind in _INTEGERS:
        if not -(2**31) <= number < 2**31:
            return f'BigInt("{Decimal(number):f}")'  # `str` refuses more than 4,300 digits
        return f"BigInt({number})" if explicit else str(number)
    if is_bit_vector(sort):
        literal = _number(number, BIG_INT, explicit=False)
        return f"({literal}: {sort.name})" if explicit else literal
    if sort in (INT, LONG):
        return f"{number}L" if sort == LONG else str(number)
    return f"({number}).to{sort.name}" if number < 0 else f"{number}.to{sort.name}"


def _joined(groups: Iterable[Iterable[str | _Part]], separator: str) -> _Pieces:
    for position, group in enumerate(groups):
        if position:
            yield separator
        yield from group


def _applied(name: str, parts: Iterable[_Part]) -> _Pieces:
    yield f"{name}("
    yield from _joined(([part] for part in parts), ", ")
    yield ")"


def _argument_lists(value: Data, case: Constructor) -> _Pieces:
    """Those of a constructor. The compiler supplies the `ClassTag`s."""
    parts = [_Part(*pair) for pair in zip(value.fields, case.fields, strict=True)]
    for position, (length, is_implicit) in enumerate(case.lists or [(len(parts), False)]):
        given, parts = parts[:length], parts[length:]
        if not is_implicit:
            yield from _applied("", given)
            continue
        yield "()" * (position == 0)
        if any(it.sort.name != CLASS_TAG for it in given):
            yield "(using "
            yield from _joined(
                (["summon" if it.sort.name == CLASS_TAG else it] for it in given), ", "
            )
            yield ")"


class _Printer:
    def __init__(self, program: Program) -> None:
        self._program = program

    def pieces(self, part: _Part) -> _Pieces:
        value, sort, explicit = part.value, part.sort, part.explicit
        match value:
            case bool():
                yield "true" if value else "false"
            case int():
                yield _number(value, sort, explicit)
            case str():
                yield _quoted(value, '"')
            case Data() if sort.kind is Kind.TUPLE:
                pairs = zip(value.fields, sort.args, strict=True)
                yield from _applied("", (_Part(*pair, explicit) for pair in pairs))
            case Data(fields=[ListValue() as elements]) if value.constructor == _SEQ:
                yield from self._literal("Seq", elements.elements(), sort.args[0], explicit)
            case Data(fields=[Data(fields=[ListValue() as held_list])]) if sort.name == _VECTOR:
                yield from self._literal("Vector", held_list.elements(), sort.args[0], explicit)
            case Data() if sort.name == BOXED:
                (held,) = self._program.constructors(sort._replace(cases=(value.constructor,)))
                yield _Part(value.fields[0], held.fields[0], True) if value.fields else "new AnyRef"
            case Data():
                cases = self._program.constructors(sort._replace(cases=(value.constructor,)))
                name = cases[0].written or bare_name(value.constructor)
                if cases[0].is_object:
                    yield name
                elif cases[0].is_unseen or cases[0].is_anonymous:
                    yield from self._anonymous(name, value, cases[0], sort)
                else:
                    yield "new " * cases[0].needs_new
                    yield name + self._type_args(sort.args, explicit)
                    yield from _argument_lists(value, cases[0])
            case ListValue():
                yield from self._list(value, sort, explicit)
            case frozenset():
                yield from self._set(value, sort, explicit)
            case MapValue():
                yield from self._table(value, sort, explicit)
            case ArrayValue():
                yield from self._array(value, sort.args[0])
            case Table():
                yield from self._function(value, sort)
            case _:
                yield "<lambda>"  # never in an input: the run made it

    def _anonymous(self, name: str, value: Data, case: Constructor, sort: Sort) -> _Pieces:
        """An instance whose class has no name. An unseen one's methods are listed apart."""
        yield f"new {name}{self._type_args(sort.args, explicit=not case.type_args)}"
        if case.is_unseen and value.fields[1:]:
            yield from _applied("", map(_Part, value.fields[:-1], case.fields))
        yield " { /* "
        if case.is_unseen:
            yield f"unseen instance {value.fields[-1]}"
        else:
            yield "with " if value.fields else "as written"
            yield from _joined(([it] for it in map(_Part, value.fields, case.fields)), ", ")
        yield " */ }"

    def _type_args(self, sorts: Sequence[Sort], explicit: bool) -> str:
        if not (explicit and sorts):
            return ""
        return f"[{', '.join(show_sort(sort, self._program) for sort in sorts)}]"

    def _literal(self, name: str, values: Sequence[Value], sort: Sort, explicit: bool) -> _Pieces:
        """`List(…)`, `Set(…)` or `List.fill(n)(…)`. Scalars show their type by themselves."""
        by_elements = explicit and bool(values) and sort.kind in _SCALARS
        callee, bracket, rest = name.partition("(")
        types = self._type_args([sort], explicit and not by_elements)
        # `Set(x)` may also be the class's constructor, so Scala expects no type of a lone element.
        is_lone = name == "Set" and len(values) == 1 and sort.kind not in _SCALARS
        parts = (_Part(value, sort, by_elements or is_lone) for value in values)
        return _applied(callee + types + bracket + rest, parts)

    def _list(self, value: ListValue, sort: Sort, explicit: bool) -> _Pieces:
        element = sort.args[0]
        if not value:
            return self._literal("Nil", (), element, explicit)
        if sort.cases:
            parts = [_Part(value.head, element), _Part(value.tail, sort._replace(cases=()))]
            return _applied("Cons" + self._type_args(sort.args, explicit), parts)
        found = segments(value.elements(), counting=element.kind in _INTEGERS)
        return self._concatenation(found, element, explicit)

    def _concatenation(self, found: list[Segment], sort: Sort, explicit: bool) -> _Pieces:
        explicit = explicit or len(found) > 1
        return _joined((self._segment(segment, sort, explicit) for segment in found), " ++ ")

    def _segment(self, segment: Segment, sort: Sort, explicit: bool) -> _Pieces:
        match segment:
            case Listed():
                yield from self._literal("List", segment.elements, sort, explicit)
            case Repeated(unit=[element]):
                yield from self._literal(f"List.fill({segment.times})", [element], sort, explicit)
            case Repeated():
                yield f"List.fill({segment.times})("
                yield from self._literal("List", segment.unit, sort, explicit=True)
                yield ").flatten"
            case Counting(first=first, last=last):
                ends = (min(first, last), max(first, last) + 1)
                yield from _applied("List.range", (_Part(end, BIG_INT) for end in ends))
                if first > last:
                    yield ".reverse"

    def _array(self, value: ArrayValue, sort: Sort) -> _Pieces:
        """Arrays are invariant, and `++` expects no type, so the elements always show theirs."""
        segments: list[list[Value] | tuple[int, Value]] = []
        for start, end, element in value.runs():
            if end - start >= tuning.SHORTEST_FILLED_RUN:
                segments.append((end - start, element))
            elif segments and isinstance(segments[-1], list):
                segments[-1] += [element] * (end - start)
            else:
                segments.append([element] * (end - start))
        filled = [it[1] for it in segments if isinstance(it, tuple)]
        others = [run for run in value.runs() if filled and run[2] != filled[0]]
        if filled and sum(end - start for start, end, _ in others) <= tuning.MOST_UPDATES_SHOWN:
            yield from self._literal(f"Array.fill({len(value)})", filled[:1], sort, explicit=True)
            for index in (index for start, end, _ in others for index in range(start, end)):
                yield from _applied(
                    ".updated", [_Part(index, INT), _Part(value[index], sort, True)]
                )
            return
        parts = (
            self._literal("Array", it, sort, explicit=True)
            if isinstance(it, list)
            else self._literal(f"Array.fill({it[0]})", [it[1]], sort, explicit=True)
            for it in segments or [[]]
        )
        yield from _joined(parts, " ++ ")

    def _ordered(self, values: Iterable[Value], sort: Sort) -> list[Value]:
        listed = list(values)
        if sort.kind in _SCALARS or len(listed) < 2:
            return [*sorted(cast("list[int]", listed))]

        def key(value: Value) -> tuple[int, str]:
            text = show(value, sort, self._program, limit=1000)
            return len(text), text

        return sorted(listed, key=key)

    def _set(self, value: frozenset[Value], sort: Sort, explicit: bool) -> _Pieces:
        element = sort.args[0]
        ordered = self._ordered(value, element)
        found = segments(ordered, counting=element.kind in _INTEGERS)
        if all(isinstance(segment, Listed) for segment in found):
            yield from self._literal("Set", ordered, element, explicit)
        else:
            opening, closing = ("(", ")") if len(found) > 1 else ("", "")
            yield opening
            yield from self._concatenation(found, element, explicit=True)
            yield f"{closing}.content"

    def _table(self, value: MapValue, sort: Sort, explicit: bool) -> _Pieces:
        sorts = (*sort.args, BIG_INT)[:2]
        # An arrow gives its operands no expected type; a pair does.
        arrows = all(part.kind in _SCALARS for part in sorts)

        def entry(key: Value) -> _Pieces:
            typed = arrows or len(value.entries) == 1  # as for a `Set`
            parts = [_Part(key, sorts[0], typed), _Part(value.entries[key], sorts[1], typed)]
            return iter([parts[0], " -> ", parts[1]]) if arrows else _applied("", parts)

        yield f"{sort.kind.value}{self._type_args(sort.args, explicit)}("
        yield from _joined(map(entry, self._ordered(value.entries, sorts[0])), ", ")
        yield ")"

    def _function(self, value: Table, sort: Sort) -> _Pieces:
        *params, result = sort.args
        names = ["x"] if len(params) == 1 else [f"x{n + 1}" for n in range(len(params))]
        typed = (f"{n}: {show_sort(p, self._program)}" for n, p in zip(names, params, strict=True))
        yield f"({', '.join(typed)}) => "
        if not params:
            yield _Part(value.points[0][1] if value.points else value.default, result, True)
            return
        for args, answer in value.points:
            tests = zip(names, args, params, strict=True)
            yield "if ("
            yield from _joined(
                ([f"{name} == ", _Part(arg, p, p.kind not in _SCALARS)] for name, arg, p in tests),
                " && ",
            )
            yield ") "
            opening, closing = ("(", ")") if result.kind is Kind.FUNCTION else ("", "")
            yield from (opening, _Part(answer, result, True), closing, " else ")
        yield _Part(value.default, result, True)
