"""The typed core language, its values, and the interpreter that runs it."""
