"""The formula that says that a fold's result is in its range."""

from __future__ import annotations

from collections.abc import Sequence
from typing import assert_never

from consequent.ir.sorts import BIG_INT, Kind, set_of
from consequent.smt.terms import Term, Terms
from consequent.smt.theories.folds.ranges import Collections, Heights, Range, Rule, Sums, Truths


def in_range(terms: Terms, found: Range, call: Term, whole: Term) -> Term:
    """`call` is the fold of `whole`."""
    match found:
        case Truths():
            return terms.or_(*(terms.equal(call, terms.boolean(it)) for it in sorted(found.values)))
        case Heights():
            return terms.at_most(terms.integer(found.least), call)
        case Sums():
            return _is_total(terms, found.rules, call, call, whole)
        case Collections(kind=Kind.LIST):
            return _is_total(terms, found.rules, terms.length(call), call, whole)
        case Collections():
            return terms.true if found.can_be_empty else terms.not_(terms.is_empty(call))
        case _:
            assert_never(found)


def closed_form(terms: Terms, found: Range, call: Term, whole: Term) -> Term | None:
    """What the fold of a library list equals, if it is its length or content by another name."""
    if whole.sort.kind is not Kind.LIST or not isinstance(found, Sums | Collections):
        return None
    if len(found.rules) != 2 or not found.rules[1].children or found.rules[1].summed:
        return None
    empty, cell = found.rules
    if isinstance(found, Sums):
        return terms.offset(terms.scale(cell.weight, terms.length(whole)), empty.weight)
    is_content = cell.gathered == (0,) and call.sort == set_of(whole.sort.args[0])
    return terms.content(whole) if is_content else None


def needs_counts(rules: Sequence[Rule]) -> bool:
    """Whether the range is stated by how often each rule is used, and not by a lower bound."""
    leaves = [rule for rule in rules if not rule.children]
    if len(leaves) != 1 or any(rule.tested or rule.summed for rule in rules):
        return True
    growths = [r.weight + (len(r.children) - 1) * leaves[0].weight for r in rules if r.children]
    return 1 not in growths or min(growths) < 0


def is_dear(found: Range) -> bool:
    """Whether its formula has integer unknowns of its own, which slow Z3 down."""
    match found:
        case Sums() | Collections(kind=Kind.LIST):
            return needs_counts(found.rules)
        case _:
            return False


def uses(terms: Terms, call: Term, rule: int) -> Term:
    """How often a call uses a rule."""
    return terms.auxiliary(("uses", call.data, rule), call.args, BIG_INT)


def field_total(terms: Terms, call: Term, rule: int, field: int) -> Term:
    """The sum of a field over the nodes at which a call uses a rule."""
    return terms.auxiliary(("total", call.data, rule, field), call.args, BIG_INT)


def _is_total(terms: Terms, rules: Sequence[Rule], total: Term, call: Term, whole: Term) -> Term:
    """Parikh's formula: counts of rules are those of a tree if it has one node more than edges."""
    if not needs_counts(rules):
        (leaf,) = (rule for rule in rules if not rule.children)
        return terms.at_most(terms.integer(leaf.weight), total)
    counts = [uses(terms, call, number) for number in range(len(rules))]
    counted = list(zip(rules, counts, strict=True))
    nodes_less_edges = terms.combine((1 - len(rule.children), n) for rule, n in counted)
    claims = [terms.equal(nodes_less_edges, terms.one)]
    summands = [(rule.weight, count) for rule, count in counted]
    for number, (rule, count) in enumerate(counted):
        claims.append(terms.at_most(terms.zero, count))
        for field, factor in rule.summed:
            part = field_total(terms, call, number, field)
            claims.append(terms.or_(terms.less(terms.zero, count), terms.equal(part, terms.zero)))
            summands.append((factor, part))
    if whole.sort.kind is Kind.LIST:
        # A rule that ignores the tail leaves the length open.
        (_, at_nil), *cells = counted
        visited, length = terms.add(*(count for _, count in cells)), terms.length(whole)
        claims.append(terms.at_most(visited, length))
        claims.append(terms.implies(terms.equal(at_nil, terms.one), terms.equal(visited, length)))
    return terms.and_(*claims, terms.equal(total, terms.combine(summands)))
