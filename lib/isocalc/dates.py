"""Calendar arithmetic on (year, month, day), since a board has no `datetime`."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from isocalc.run import Date


def parse(text: object) -> "Date":
    """From a text that begins YYYY-MM-DD. Raises ValueError."""
    try:
        year, month, day = (int(part) for part in str(text)[:10].split("-"))
    except ValueError:
        raise ValueError("must be a date like 2026-12-31")
    return year, month, day


def day_number(date: "Date") -> int:
    """Days since a fixed day long ago. A month beyond 12 runs on into the next years."""
    # Counting from March puts the leap day at the end of the year.
    year, month = divmod(date[0] * 12 + date[1] - 3, 12)
    return year * 365 + year // 4 - year // 100 + year // 400 + (153 * month + 2) // 5 + date[2]


def days_valid(date: "Date", months: int) -> int:
    """Days from `date` to the same day `months` later, or to the end of a shorter month."""
    year, month, day = date
    due = min(day_number((year, month + months, day)), day_number((year, month + months + 1, 0)))
    return due - day_number(date)
