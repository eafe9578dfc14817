"""What the scripted operator can be asked to read off the screen."""


def page(operator, into):
    """Scroll through a page, and add its title and rows to `into`."""
    into += operator.look().rows[:4]
    while "▼" in operator.look().rows[4]:
        yield from operator.press("down")
        into.append(operator.look().rows[3])


def words(rows):
    """Rows as one text, with single spaces."""
    return " ".join(" ".join(rows).split())
