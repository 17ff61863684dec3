"""The decision procedures, each behind the interface in `theory`."""
