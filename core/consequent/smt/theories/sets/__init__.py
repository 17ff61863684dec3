"""Finite sets with sizes, bags and maps."""
