"""The `consequent` command."""
