"""The typing rules of expressions: from the syntax tree of a body to its typed tree."""
