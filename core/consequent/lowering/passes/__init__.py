"""The lowering passes. Each takes a tree with some feature, and gives one without it."""
