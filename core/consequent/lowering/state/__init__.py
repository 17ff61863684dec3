"""Turns code that changes state into pure code. docs/internals/state.md explains how."""
