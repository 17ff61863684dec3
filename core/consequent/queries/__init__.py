"""Memoised queries: the one way in which the checker remembers work across edits.

The design follows salsa, which rust-analyzer uses. As in Adapton (Hammer, Phang, Hicks and Foster),
a change is pushed to the readers of what changed, so nothing else is even looked at.
"""

from consequent.queries.components import Components
from consequent.queries.engine import Cycle, Memos, query, source
from consequent.queries.table import Table

__all__ = ["Components", "Cycle", "Memos", "Table", "query", "source"]
