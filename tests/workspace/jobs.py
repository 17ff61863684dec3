"""Things for a worker to do in the pool's tests."""

import os
import signal
import sys
import time
from pathlib import Path


def echo(value):
    return value


def noisy(value):
    print("a stray line", flush=True)
    os.write(1, b"and one from C\n")
    return value


def fail():
    raise ValueError("no\ngood")


def exhaust_memory():
    return len(bytearray(2**33))


def depth(nested):
    return 1 + depth(nested[0]) if nested else 0


def loaded(*modules):
    return [module for module in modules if module in sys.modules]


def sleep():
    time.sleep(3600)


def spin():
    while True:
        pass


def refute_after_a_pause(marker, seconds):
    """Stops its own process after the budget has started, and before the solver has."""
    from consequent.ir.budget import Budget
    from consequent.prover.decide import decide
    from tests.checking import obligations

    (obligation,) = obligations("def f(x: BigInt) = { x != 12345 }.holds")
    budget = Budget(seconds)
    block(marker, release=marker)
    os.kill(os.getpid(), signal.SIGSTOP)
    return str(decide(obligation, budget).outcome.verdict)


def block(marker, release=None):
    """Writes its process id to `marker`, and returns once `release` exists."""
    Path(f"{marker}.part").write_text(str(os.getpid()))
    os.replace(f"{marker}.part", marker)
    while release is None or not os.path.exists(release):
        time.sleep(0.005)
    return "released"
