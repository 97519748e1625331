"""A fault in fieldlog itself: the traceback goes to a file, and a sentence to the operator."""

import traceback
from datetime import UTC, datetime

from fieldlog.folders import own_folder
from fieldlog.version import __version__


def report_crash(error: BaseException) -> str:
    text = f"fieldlog met a fault of its own ({type(error).__name__}). All that was stored is safe."
    try:
        path = own_folder() / "faults.log"
        with path.open("a", encoding="utf-8") as file:
            file.write(f"\n{datetime.now(UTC):%Y-%m-%d %H:%M:%S} UTC, fieldlog {__version__}\n")
            traceback.print_exception(error, file=file)
    except OSError:
        return f"{text} {error}"
    return f"{text} Please report it, with the file {path}."
