"""The user's data folder, for what belongs to no job: recent jobs, the theme, the fault log."""

import os
from pathlib import Path

from platformdirs import user_data_path


def own_folder() -> Path:
    """FIELDLOG_HOME, or else the user's data folder. It is made if need be."""
    folder = Path(os.environ.get("FIELDLOG_HOME") or user_data_path("fieldlog", appauthor=False))
    folder.mkdir(parents=True, exist_ok=True)
    return folder
