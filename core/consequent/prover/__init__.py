"""The loop that decides one obligation. The only package that knows Z3."""
