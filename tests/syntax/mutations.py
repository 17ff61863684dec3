"""Random damage to a text, of the kinds that typing does."""

SNIPPETS = [
    *"()[]{}.,;:=\"'`_@\n\r\t\0é😀",
    *("=>", "/*", "*/", "//", '"""', " match ", " case ", " if ", " else ", " def ", " val "),
    *(" object ", " for ", " yield ", " new ", " end ", " import ", " enum ", " 1 ", " - ", ":\n"),
]


def mutate(text, rng):
    at = rng.randrange(len(text) + 1)
    match rng.randrange(5):
        case 0:
            return text[:at]
        case 1:
            return text[:at] + text[at + rng.choice((1, 1, 3, 40)) :]
        case 2:
            other = rng.randrange(len(text) + 1)
            return text[:at] + text[other : other + 20] + text[at:]
        case _:
            return text[:at] + rng.choice(SNIPPETS) + text[at:]
