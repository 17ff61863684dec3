"""A change to Python itself, for processes that run nothing but the checker."""

import enum
import sys


def speed_up_enums() -> None:
    """Drops a hook that makes `Kind.LIST` four times slower to read, as Python 3.12 has done."""
    if sys.version_info < (3, 12) and "__getattr__" in vars(enum.EnumType):
        delattr(enum.EnumType, "__getattr__")
