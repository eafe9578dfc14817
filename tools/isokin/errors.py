"""The two ways in which a command gives up. Neither shows a traceback."""


class Failure(Exception):
    """The work could not be done, through no fault of the input."""

    exit_status = 1


class InputError(Failure):
    """Input was refused. The message names the file, the field or line, and the cause."""

    exit_status = 2

    def __init__(self, source: object, field: str | None, cause: str) -> None:
        super().__init__(": ".join(part for part in (str(source), field, cause) if part))
        self.source = source
        self.field = field
        self.cause = cause
