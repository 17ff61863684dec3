"""The term for a value."""

from __future__ import annotations

from consequent import tuning
from consequent.ir.sorts import BIG_INT, Kind, Sort, erase
from consequent.ir.values import ArrayValue, Data, ListValue, MapValue, Value
from consequent.smt.terms.collections import Terms
from consequent.smt.terms.term import Term


class NoTerm(Exception):
    """The value is, or holds, a function, a long array or a value of a type variable."""


def constant_term(terms: Terms, value: Value, sort: Sort) -> Term:
    sort = erase(sort)
    match value:
        case bool():
            return terms.boolean(value)
        case int() if sort.kind is not Kind.VARIABLE:
            return terms.integer(value)
        case str():
            return terms.string(value)
        case ListValue():
            elements = [constant_term(terms, element, sort.args[0]) for element in value]
            return terms.prepend(elements, terms.nil(sort))
        case Data():
            sorts = terms.constructors(sort)[value.constructor][1].fields
            fields = (constant_term(terms, *pair) for pair in zip(value.fields, sorts, strict=True))
            return terms.construct(value.constructor, tuple(fields), sort)
        case frozenset():
            members = sorted(value, key=repr)  # hashes of strings differ between processes
            return terms.elements((constant_term(terms, it, sort.args[0]) for it in members), sort)
        case MapValue():
            table, (keys, entries, *_) = terms.empty(sort), (*sort.args, BIG_INT)
            for key, entry in value.entries.items():
                pair = constant_term(terms, key, keys), constant_term(terms, entry, entries)
                table = terms.store(table, *pair)
            return table
        case ArrayValue() if len(value) <= tuning.LONGEST_LISTED_ARRAY:
            return terms.array([constant_term(terms, it, sort.args[0]) for it in value], sort)
        case _:
            raise NoTerm
