"""The user's program as a theory: symbolic evaluation, contracts, unfolding and invariants."""
