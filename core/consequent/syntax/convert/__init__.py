"""tree-sitter's concrete tree to the syntax tree."""
