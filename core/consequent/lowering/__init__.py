"""From drafts to core functions: contracts, lifted local functions and invariants."""
