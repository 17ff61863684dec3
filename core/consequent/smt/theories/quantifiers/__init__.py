"""`forall`, by witnesses and instances. This is sound, but decides nothing."""
