"""Why an obligation holds or fails, worked out on demand."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from consequent.explain.picture import Picture
from consequent.explain.trace import Trace


@dataclass(frozen=True, slots=True)
class Projections:
    """The two sides of a proved obligation, each projected onto the sets that they share."""

    list_side: str
    set_side: str
    list_side_exact: bool
    set_side_exact: bool
    conflict: str  # why the two cannot hold together


@dataclass(frozen=True, slots=True)
class Explanation:
    """Plain text and places. A part that does not apply to the obligation is empty."""

    trace: Trace = field(default_factory=Trace)
    picture: Picture | None = None
    # Scala source for what the failing run computed in the target's function, by site.
    values: Mapping[int, str] = field(default_factory=dict)
    projections: Projections | None = None
