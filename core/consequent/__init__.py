"""Consequent checks contracts and lemmas in Scala spec files."""
