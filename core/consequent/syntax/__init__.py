"""Source text to declarations. The only package that knows tree-sitter."""
