"""Equations between lists built with `::`, `:+`, `++` and `reverse`."""
