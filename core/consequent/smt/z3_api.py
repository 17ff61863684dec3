"""The functions of Z3's C interface that the solver calls, from the library in `z3-solver`.

That package's own bindings take 45 ms to import, and wrap every argument and result in an object,
which costs several times what Z3 does with them. Here a handle is a plain number, and an array of
handles is a string of bytes.
"""

from __future__ import annotations

import ctypes
import importlib.util
import struct
import sys
from collections.abc import Callable, Sequence
from ctypes import c_bool, c_char_p, c_double, c_int, c_uint, c_void_p
from pathlib import Path
from typing import Any

Handle = int  # the address of a context, or of something in one

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3  # from glibc's malloc.h


class Z3Error(Exception):
    """Z3 refused a call, mostly for want of memory or resources."""


def _library_path() -> str:
    pattern = {"win32": "libz3*.dll", "darwin": "libz3*.dylib"}.get(sys.platform, "libz3.so*")
    package = importlib.util.find_spec("z3")
    if package is not None and package.origin is not None:
        # On Linux the package itself loads the longest name, so a process has one copy.
        bundled = sorted(map(str, Path(package.origin).with_name("lib").glob(pattern)), key=len)
        if bundled:
            return bundled[-1]
    from ctypes.util import find_library  # slow to import, and a wheel does not need it

    beside_python = sorted(Path(sys.prefix, "lib").glob(pattern))
    found = str(beside_python[0]) if beside_python else find_library("z3") or find_library("libz3")
    if found is None:
        raise ImportError("Z3's library was not found: install the package z3-solver")
    return found


def _keep_freed_memory() -> None:
    """Has glibc reuse the two tables of 8 MB that each context takes.

    By default it often hands them back to the kernel, and getting them again triples the cost.
    """
    if sys.platform == "linux" and hasattr(libc := ctypes.CDLL(None), "gnu_get_libc_version"):
        libc.mallopt(_M_MMAP_THRESHOLD, 16 * 2**20)
        libc.mallopt(_M_TRIM_THRESHOLD, 64 * 2**20)


_keep_freed_memory()
_PATH = _library_path()
_QUICK = ctypes.PyDLL(_PATH)  # its calls keep the interpreter's lock, which is cheaper
_SLOW = ctypes.CDLL(_PATH)  # other threads run during its calls
_HANDLE, _ARRAY = c_void_p, c_char_p


def _bind(name: str, result: Any, *params: Any, library: ctypes.CDLL = _QUICK) -> Any:
    function = library[f"Z3_{name}"]
    function.restype, function.argtypes = result, params
    return function


def _unchecked(name: str, *params: Any) -> Callable[..., Handle | None]:
    """A function that makes something in a context, and returns None if it fails."""
    function: Callable[..., Handle | None] = _bind(name, _HANDLE, _HANDLE, *params)
    return function


def _checked(name: str, *params: Any) -> Callable[..., Handle]:
    """A function that makes something in a context, and raises `Z3Error` if it fails."""
    function = _unchecked(name, *params)

    def checked(context: Handle, *args: object) -> Handle:
        if (made := function(context, *args)) is None:
            raise last_error(context)
        return made

    return checked


def last_error(context: Handle) -> Z3Error:
    return Z3Error(_get_error_msg(context, get_error_code(context)).decode(errors="replace"))


def handles(items: Sequence[Handle]) -> bytes:
    """The C array of them."""
    try:
        return _PACKERS[len(items)](*items)
    except IndexError:
        return struct.pack(f"{len(items)}P", *items)


def new_context() -> Handle:
    """Its terms live until it is deleted, and an error in it only sets its error code."""
    config = _mk_config()
    context: Handle | None = _mk_context(config)
    _del_config(config)
    if context is None:
        raise MemoryError
    _set_error_handler(context, None)
    return context


_PACKERS = [struct.Struct(f"{length}P").pack for length in range(16)]

_mk_config = _bind("mk_config", _HANDLE)
_del_config = _bind("del_config", None, _HANDLE)
_mk_context = _bind("mk_context", _HANDLE, _HANDLE)
_set_error_handler = _bind("set_error_handler", None, _HANDLE, _HANDLE)
_get_error_msg = _bind("get_error_msg", c_char_p, _HANDLE, c_int)
get_error_code = _bind("get_error_code", c_int, _HANDLE)
del_context = _bind("del_context", None, _HANDLE)
update_param_value = _bind("update_param_value", None, _HANDLE, c_char_p, c_char_p)

# Compacting a model takes a third of the time to get it. No solver has a setting for that.
_bind("global_param_set", None, c_char_p, c_char_p)(b"model.compact", b"false")

mk_string_symbol = _checked("mk_string_symbol", c_char_p)
mk_bool_sort = _checked("mk_bool_sort")
mk_int_sort = _checked("mk_int_sort")
mk_bv_sort = _checked("mk_bv_sort", c_uint)
mk_uninterpreted_sort = _checked("mk_uninterpreted_sort", _HANDLE)
mk_func_decl = _checked("mk_func_decl", _HANDLE, c_uint, _ARRAY, _HANDLE)
mk_numeral = _checked("mk_numeral", c_char_p, _HANDLE)
update_term = _checked("update_term", _HANDLE, c_uint, _ARRAY)

# Nearly every term is made by one of these, so their one caller checks the result.
mk_app = _unchecked("mk_app", _HANDLE, c_uint, _ARRAY)
mk_true, mk_false = _unchecked("mk_true"), _unchecked("mk_false")
mk_not = _unchecked("mk_not", _HANDLE)
mk_ite = _unchecked("mk_ite", _HANDLE, _HANDLE, _HANDLE)
mk_eq, mk_le, mk_div, mk_mod = (
    _unchecked(f"mk_{name}", _HANDLE, _HANDLE) for name in ("eq", "le", "div", "mod")
)
mk_and, mk_or, mk_add, mk_mul = (
    _unchecked(f"mk_{name}", c_uint, _ARRAY) for name in ("and", "or", "add", "mul")
)

mk_bvand, mk_bvor, mk_bvxor, mk_bvshl, mk_bvashr, mk_bvlshr = (
    _checked(f"mk_bv{name}", _HANDLE, _HANDLE)
    for name in ("and", "or", "xor", "shl", "ashr", "lshr")
)
mk_bvadd, mk_bvsub, mk_bvmul, mk_bvsdiv, mk_bvsmod, mk_bvsle = (
    _checked(f"mk_bv{name}", _HANDLE, _HANDLE)
    for name in ("add", "sub", "mul", "sdiv", "smod", "sle")
)
mk_bveq = _checked("mk_eq", _HANDLE, _HANDLE)
mk_bvite = _checked("mk_ite", _HANDLE, _HANDLE, _HANDLE)
mk_bv2int = _checked("mk_bv2int", _HANDLE, c_bool)
mk_int2bv = _checked("mk_int2bv", c_uint, _HANDLE)
mk_sign_ext = _checked("mk_sign_ext", c_uint, _HANDLE)
mk_extract = _checked("mk_extract", c_uint, c_uint, _HANDLE)

mk_params = _checked("mk_params")
params_inc_ref = _bind("params_inc_ref", None, _HANDLE, _HANDLE)
params_dec_ref = _bind("params_dec_ref", None, _HANDLE, _HANDLE)
params_set_bool = _bind("params_set_bool", None, _HANDLE, _HANDLE, _HANDLE, c_bool)
params_set_uint = _bind("params_set_uint", None, _HANDLE, _HANDLE, _HANDLE, c_uint)

mk_simple_solver = _checked("mk_simple_solver")
solver_inc_ref = _bind("solver_inc_ref", None, _HANDLE, _HANDLE)
solver_dec_ref = _bind("solver_dec_ref", None, _HANDLE, _HANDLE)
solver_set_params = _bind("solver_set_params", None, _HANDLE, _HANDLE, _HANDLE)
solver_assert = _bind("solver_assert", None, _HANDLE, _HANDLE, _HANDLE, library=_SLOW)
solver_check_assumptions = _bind(
    "solver_check_assumptions", c_int, _HANDLE, _HANDLE, c_uint, _ARRAY, library=_SLOW
)
solver_interrupt = _bind("solver_interrupt", None, _HANDLE, _HANDLE)
solver_to_string = _bind("solver_to_string", c_char_p, _HANDLE, _HANDLE)
solver_get_reason_unknown = _bind("solver_get_reason_unknown", c_char_p, _HANDLE, _HANDLE)
solver_get_unsat_core = _checked("solver_get_unsat_core", _HANDLE)
solver_get_model = _checked("solver_get_model", _HANDLE)
solver_get_statistics = _checked("solver_get_statistics", _HANDLE)

ast_vector_inc_ref = _bind("ast_vector_inc_ref", None, _HANDLE, _HANDLE)
ast_vector_dec_ref = _bind("ast_vector_dec_ref", None, _HANDLE, _HANDLE)
ast_vector_size = _bind("ast_vector_size", c_uint, _HANDLE, _HANDLE)
ast_vector_get = _checked("ast_vector_get", _HANDLE, c_uint)

stats_inc_ref = _bind("stats_inc_ref", None, _HANDLE, _HANDLE)
stats_dec_ref = _bind("stats_dec_ref", None, _HANDLE, _HANDLE)
stats_size = _bind("stats_size", c_uint, _HANDLE, _HANDLE)
stats_get_key = _bind("stats_get_key", c_char_p, _HANDLE, _HANDLE, c_uint)
stats_is_uint = _bind("stats_is_uint", c_bool, _HANDLE, _HANDLE, c_uint)
stats_get_uint_value = _bind("stats_get_uint_value", c_uint, _HANDLE, _HANDLE, c_uint)
stats_get_double_value = _bind("stats_get_double_value", c_double, _HANDLE, _HANDLE, c_uint)

model_inc_ref = _bind("model_inc_ref", None, _HANDLE, _HANDLE)
model_dec_ref = _bind("model_dec_ref", None, _HANDLE, _HANDLE)
model_eval = _bind("model_eval", c_bool, _HANDLE, _HANDLE, _HANDLE, c_bool, _HANDLE)
get_bool_value = _bind("get_bool_value", c_int, _HANDLE, _HANDLE)
get_numeral_string = _bind("get_numeral_string", c_char_p, _HANDLE, _HANDLE)
