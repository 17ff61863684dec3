"""What is worked out from the headers of definitions, and remembered."""

from __future__ import annotations

from collections.abc import Mapping

from consequent.lowering.data_types import DataTypes
from consequent.lowering.families import Families
from consequent.semantics.files import File
from consequent.semantics.hierarchy import Hierarchy
from consequent.semantics.inheritance import Inheritance
from consequent.semantics.names import Names
from consequent.semantics.signatures import Signatures
from consequent.semantics.written_types import WrittenTypes


class Headers:
    """The revisions that differ only inside bodies share one of these."""

    def __init__(self, files: Mapping[str, File]) -> None:
        self.names = Names(files)
        self.hierarchy = Hierarchy(WrittenTypes(self.names))
        self.families = Families(self.hierarchy)
        self.data = DataTypes(self.families)
        self.signatures = Signatures(self.hierarchy, self.data.require_usable)
        self.inheritance = Inheritance(self.signatures)
