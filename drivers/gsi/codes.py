"""GSI Online's warnings and errors. A level's numbers are a total station's plus 300."""

from drivers.errors import InstrumentError

BUSY = frozenset({"@W100", "@W400"})
NOT_UNDERSTOOD = frozenset({"@W127", "@W427"})

_MEANINGS = {
    **dict.fromkeys(BUSY, ("The instrument is busy", "Leave any menu on it, then try again.")),
    **dict.fromkeys(
        NOT_UNDERSTOOD,
        (
            "The instrument did not understand the request",
            "Check its line settings, and that the right kind of instrument is chosen.",
        ),
    ),
    "@E439": (
        "The level could not read the staff",
        "Check the aim, the focus and the light, and which way up the staff is.",
    ),
    "@E458": ("The instrument is out of level", "Level it, then try again."),
}


def refusal(code: str) -> InstrumentError:
    cause, remedy = _MEANINGS.get(
        code, ("The instrument refused", "See its display, or find the code in its manual.")
    )
    return InstrumentError(f"{cause} ({code}).", remedy)
