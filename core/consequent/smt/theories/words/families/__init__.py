"""All solutions of a `@solve`, as finitely many families."""
