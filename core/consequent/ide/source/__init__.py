"""What an editor asks about source code. Offsets count code points of `Project.text(path)`."""
