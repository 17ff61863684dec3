"""Documents, their results, the cache and the worker pool."""
