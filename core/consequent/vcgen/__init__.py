"""What must be shown about a program, as self-contained values."""
