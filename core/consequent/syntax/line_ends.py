"""What a line end means: nothing, the end of a statement, or the start or end of indented blocks.

The rules are Scala 3's. A layout that only Scala 2 accepts is read as Scala 2 reads it.
"""

from __future__ import annotations

from consequent.syntax.nesting import CONTINUES, Nesting
from consequent.syntax.stream import STARTS_EXPRESSION, PreviousToken
from consequent.syntax.tokens import HEADERS, OPERATOR, PREFIXES, SAME_LINE, Token, words

_STARTS_STATEMENT = STARTS_EXPRESSION | PREFIXES | HEADERS | {"case"}
_OPENS_BLOCK = words("= => ?=> <- catch do else finally for if return then throw try while yield")


def start_line(nesting: Nesting, token: Token, following: Token, after_colon: bool) -> None:
    """`token` is the line's first. `after_colon`: the last was a `:` that opens a block."""
    region, out = nesting.current, nesting.out
    _note_indentation(nesting, token.indent)
    is_infix = _is_leading_infix(token, following) or _is_late_holds(nesting, token)
    starts = token.symbol in _STARTS_STATEMENT and not is_infix
    if starts and token.symbol not in ("if", "(", OPERATOR) and out.after is PreviousToken.OPERAND:
        nesting.end_pattern(token)
    if token.symbol == "do":
        starts = not any(outer.can_continue("do") for outer in nesting.reachable())
    if starts and (after_colon or _opens_block(nesting, token)):
        owner = "enum" if region.header == "enum" else out.last.symbol
        nesting.open_block(owner, token.indent, token.indent, token.start)
        return
    out.fill_gap(token)
    if starts:
        nesting.close_forgotten_before_line(token)
    if out.can_end(token) or token.symbol == "case":
        left_block = _outdent(nesting, token, is_infix)
        if starts and _separates(nesting, token, left_block):
            nesting.separate(token.indent)


def _note_indentation(nesting: Nesting, indent: int) -> None:
    region = nesting.current
    if not region.holds_statements:
        if nesting.out.last.symbol in ("(", ","):
            region.base = indent
    # The first line within braces sets their width, unless it is the body of `{ x => y =>`.
    elif region.width == SAME_LINE and region.bracket is not None and region.arrows < 2:
        region.width = region.base = indent


def _is_leading_infix(token: Token, following: Token) -> bool:
    """Whether a line that starts with `token` carries on the expression above it."""
    if token.text == "ensuring":  # alone it would be a statement, and the contract would be lost
        return following.symbol in ("(", "{")
    if token.symbol != OPERATOR or token.text in ("???", "!", "~"):
        return False
    return not token.after_blank_line and following.start > token.end


def _is_late_holds(nesting: Nesting, token: Token) -> bool:
    """Among members, `holds` can only be meant for the one above. In a body it may be a name."""
    return token.text == "holds" and nesting.at_top and nesting.out.last.symbol in ("}", ")")


def _opens_block(nesting: Nesting, token: Token) -> bool:
    region, out = nesting.current, nesting.out
    if out.last.text in ("match", "catch") and token.symbol == "case":
        return True
    if token.indent <= region.base or region.in_pattern:
        return False
    if region.header == "extension" and region.holds_statements:
        return out.last.symbol == ")" and token.symbol not in ("(", "{")
    if region.header == "given":
        return out.last.symbol == "with"
    return out.after is PreviousToken.CONDITION or (
        out.last.symbol in _OPENS_BLOCK and not region.header
    )


def _outdent(nesting: Nesting, token: Token, is_infix: bool) -> bool:
    """Closes the indented blocks that the line lies outside of, and says if there were any."""
    depth = len(nesting.regions)
    while not nesting.at_top and nesting.current.bracket is None:
        outer, region = nesting.regions[-2:]
        ends_level_cases = (
            region.has_cases and region.width <= outer.base and token.symbol != "case"
        )
        if token.indent > region.width or (token.indent == region.width and not ends_level_cases):
            break
        still_inside = token.indent > outer.base
        if still_inside and (is_infix or (region.owner == "=>" and token.symbol != ".")):
            break
        if token.symbol in CONTINUES and not any(
            other.can_continue(token.symbol) for other in nesting.reachable()[1:]
        ):
            break
        nesting.close(token)
    return len(nesting.regions) < depth


def _separates(nesting: Nesting, token: Token, left_block: bool) -> bool:
    region = nesting.current
    if token.symbol == "case" and not region.holds_enum_cases and region.owner != "for":
        return False  # a `case` ends the one before it wherever it stands
    if not region.holds_statements or region.in_pattern or region.header == "@":
        return False
    if token.symbol in ("(", "{") and not left_block and nesting.out.last.symbol != ";":
        in_header = region.header not in ("", "import", "type", "case")
        return not in_header and (token.after_blank_line or token.indent <= region.base)
    return True
