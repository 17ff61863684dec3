"""Runs the type checker and the lowering over a set of files, and links what they give."""
