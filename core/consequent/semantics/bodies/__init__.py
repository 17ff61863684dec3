"""Checks the bodies of members, and makes drafts of their core functions."""
