"""Lists the public Python interface, so that a release can be compared with an earlier one.

`python tests/released/surface.py` prints it as JSON, which is how `interface-0.1.json` was made.
"""

import dataclasses
import enum
import inspect
import json

import consequent


def parameters(function):
    """Each parameter's name, how it can be passed, and whether it can be left out."""
    return [
        [it.name, it.kind.name, it.default is not it.empty]
        for it in inspect.signature(function).parameters.values()
    ]


def members(cls):
    """The public members of a class: the parameters of a method, or None for an attribute."""
    if issubclass(cls, enum.Enum):
        return {it.name: it.value for it in cls}
    found = {}
    for name, member in inspect.getmembers(cls):
        if not name.startswith("_") or name in ("__init__", "__enter__", "__exit__"):
            found[name] = parameters(member) if inspect.isfunction(member) else None
    if dataclasses.is_dataclass(cls):
        found |= {field.name: None for field in dataclasses.fields(cls)}
    return found


def surface():
    public = {name: getattr(consequent, name) for name in consequent.__all__}
    return {
        name: members(it) if inspect.isclass(it) else {"__call__": parameters(it)}
        for name, it in public.items()
    }


if __name__ == "__main__":
    rows = [
        f" {json.dumps(f'{name}.{member}')}: {json.dumps(shape)}"
        for name, shapes in surface().items()
        for member, shape in shapes.items()
    ]
    print("{\n" + ",\n".join(rows) + "\n}")
