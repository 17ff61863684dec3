"""Arrays, and claims about their indices."""
