"""What can go wrong with an instrument: what happened, and what to do next."""


class InstrumentError(Exception):
    """A call gave no result. Both parts are whole sentences, shown as they stand."""

    def __init__(self, cause: str, remedy: str) -> None:
        super().__init__(cause, remedy)
        self.cause = cause
        self.remedy = remedy

    def __str__(self) -> str:
        return f"{self.cause} {self.remedy}".strip()


class LinkError(InstrumentError):
    """The port cannot be opened, or has gone. The next call tries to open it again."""


class SilenceError(InstrumentError):
    """The port is open, but no answer came in time."""


class CancelledError(InstrumentError):
    """Another thread gave up waiting for this call."""
