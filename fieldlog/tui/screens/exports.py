"""Writing the daily log, the sheets and the exports to files."""

from collections.abc import Callable
from pathlib import Path

from fieldlog.documents.words import counted
from fieldlog.errors import InputError
from fieldlog.files import write_atomically
from fieldlog.formats.selection import Selection
from fieldlog.formats.writing import WRITE_FORMATS, WRITERS, export_file
from fieldlog.reduction.results import Results
from fieldlog.reports.daily_log import write_log
from fieldlog.reports.day import choose_day, days_worked, parse_day
from fieldlog.routines.levelling.book import books_as_csv
from fieldlog.routines.stakeout.report import cut_sheet_csv
from fieldlog.tui.kit.dialogs import Choice, Reader
from fieldlog.tui.kit.files import parse_path, write_file
from fieldlog.tui.kit.form import Form, Question
from fieldlog.tui.kit.job_screen import JobScreen

_SHEETS: dict[str, tuple[str, Callable[[Results], str]]] = {
    "stakes": ("Cut sheet", lambda results: cut_sheet_csv(results.stakes.values(), results)),
    "levels": (
        "Level books",
        lambda results: books_as_csv(results.level_runs.values(), results.settings.units),
    ),
}
_LOGS = {
    ".html": "Daily log: a web page that prints",
    ".txt": "Daily log: text",
    ".csv": "Daily log: CSV",
}
_GROUPS = {
    "points": "Point list",
    "observations": "Raw observations",
    "drawings": "Drawing or map",
}


async def export(screen: JobScreen) -> None:
    options = [(title, ending) for ending, title in _LOGS.items()]
    options += [(f"{title}: {', '.join(_formats(key))}", key) for key, title in _GROUPS.items()]
    options += [(f"{title}: CSV", name) for name, (title, _) in _SHEETS.items()]
    if (kind := await screen.visit(Choice("Write a file", options))) is None:
        return
    if kind in _SHEETS:
        await _write_sheet(screen, kind)
    elif kind in _LOGS:
        await _write_log(screen, kind)
    else:
        formats = [(WRITE_FORMATS[name].title, name) for name in _formats(kind)]
        if format := await screen.visit(Choice(_GROUPS[kind], formats)):
            await _write_export(screen, format)


def _formats(group: str) -> list[str]:
    return [name for name, writer in WRITERS.items() if writer.group == group]


def _days(screen: JobScreen) -> dict[str, str]:
    return {str(day): f"{day} {day:%A}" for day in reversed(days_worked(screen.results))}


def _file(screen: JobScreen, name: str) -> Question:
    """A bare name goes beside the job."""
    folder = screen.field.job.path.parent

    def parse(text: str) -> Path:
        return folder / parse_path(text)

    return Question(
        "file", "File", name, parse, hint=f"In {folder.resolve()}, unless you give a path."
    )


async def _write_log(screen: JobScreen, ending: str) -> None:
    stem, last = screen.field.job.path.stem, str(choose_day(screen.results, None).date)
    asked = [
        Question(
            "day",
            "Day",
            last,
            parse_day,
            choices=_days(screen),
            fills=lambda day: {"file": f"{stem}-{day}{ending}"},
        ),
        _file(screen, f"{stem}-{last}{ending}"),
    ]
    if (answers := await screen.visit(Form(_LOGS[ending], asked, dict))) is None:
        return

    def write(overwrite: bool) -> str:
        write_log(choose_day(screen.results, answers["day"]), answers["file"], overwrite=overwrite)
        return f"Wrote {answers['file'].resolve()}."

    await write_file(screen, answers["file"], write)


async def _write_export(screen: JobScreen, format: str) -> None:
    name = screen.field.job.path.stem + (WRITERS[format].suffix or WRITE_FORMATS[format].endings[0])
    asked = [
        Question("day", "Work of", "", parse_day, choices={"": "the whole job"} | _days(screen)),
        _file(screen, name),
    ]
    if (answers := await screen.visit(Form(WRITE_FORMATS[format].title, asked, dict))) is None:
        return
    results, path, warnings = screen.results, answers["file"], list[str]()
    day = choose_day(results, answers["day"]) if answers["day"] else None
    selection = Selection(results, day.points, day.sights) if day else Selection.whole(results)

    def write(overwrite: bool) -> str:
        exported = export_file(selection, path, format, overwrite=overwrite)
        warnings.extend(exported.warnings)
        return f"Wrote {counted(exported.points, 'point')} to {path.resolve()}."

    await write_file(screen, path, write)
    if warnings:
        await screen.visit(Reader(f"Warnings for {path.name}", warnings))


async def _write_sheet(screen: JobScreen, kind: str) -> None:
    title, as_csv = _SHEETS[kind]
    if not (screen.results.stakes if kind == "stakes" else screen.results.level_runs):
        raise InputError(f"{title}: the job has nothing for that yet.")
    asked = [_file(screen, f"{screen.field.job.path.stem}-{kind}.csv")]
    if (path := await screen.visit(Form(title, asked, lambda a: a["file"]))) is None:
        return

    def write(overwrite: bool) -> str:
        write_atomically(path, as_csv(screen.results).encode("utf-8-sig"), overwrite=overwrite)
        return f"Wrote {path.resolve()}."

    await write_file(screen, path, write)
