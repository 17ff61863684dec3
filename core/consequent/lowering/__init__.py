"""From the typed tree to the core language: see `pipeline`."""
