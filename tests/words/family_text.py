"""Reads a family as a user would, from its text, and lists its members."""

import re
from itertools import product

_FACTOR = re.compile(r"(reverse\(\w+\)|\([\w ]+\)|\w+)(?:\^(\w+|\(\w+\+\d+\)))?|\[\]")
_EXPONENT = re.compile(r"[kjmn]\d*")
_LIST = re.compile(r"[xyzZWVU]\d*")
_SIGNS = {"=": "==", "≠": "!=", "≥": ">=", "≤": "<="}


def members(text, names, alphabet, longest):
    """Those over `alphabet` with no list longer than `longest`. The constants are a and b."""
    definitions, tests = {}, ["True"]
    for clause in text.split(", "):
        subject, _, rest = clause.partition(" ")
        if subject in names and rest.startswith("= "):
            definitions[subject] = _word(rest[2:])
        elif rest in ("a palindrome", "not a palindrome"):
            tests.append(f"{subject} {'!=' if 'not' in rest else '=='} {subject}[::-1]")
        elif rest not in ("any list", "any value"):
            tests.append(_test(clause))
    values = [definitions.get(name, name) for name in names]
    code = f"({', '.join(values)},) if {' and '.join(tests)} else None"
    variables = sorted(set(compile(code, "family", "eval").co_names) - {"len"})
    member = eval(f"lambda {', '.join(variables)}: {code}")
    words = ["".join(w) for size in range(longest + 1) for w in product(alphabet, repeat=size)]
    ranges = [
        range(longest + 1) if _EXPONENT.fullmatch(v) else words if _LIST.fullmatch(v) else alphabet
        for v in variables
    ]
    found = (member(*choice) for choice in product(*ranges))
    return {row for row in found if row is not None and max(map(len, row)) <= longest}


def _test(clause):
    left, sign, right = re.split(" ([=≠≥≤]) ", clause)
    if sign != "≠" or "|" in clause or re.fullmatch(r"[kjmn\d +*-]+", left + right):
        arithmetic = f"{left} {_SIGNS[sign]} {right}".replace("mod", "%")
        return re.sub(r"\|(\w+)\|", r"len(\1)", arithmetic)
    return f"{_word(left)} != {_word(right)}"


def _word(text):
    assert not _FACTOR.sub("", text).strip(), text
    return " + ".join(_factor(*match.groups()) for match in _FACTOR.finditer(text))


def _factor(base, exponent):
    if base is None:
        return "''"
    if exponent is not None:
        return f"({_word(base.strip('()'))}) * {exponent}"
    if base.startswith("reverse("):
        return f"{base.removeprefix('reverse')}[::-1]"
    return repr(base) if set(base) <= set("ab") else base
