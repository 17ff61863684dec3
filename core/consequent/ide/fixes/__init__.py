"""Edits that might mend a failing obligation. They are guesses until a trial check passes them."""
