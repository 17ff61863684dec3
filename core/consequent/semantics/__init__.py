"""Names and types: from declarations to the typed core language."""
