"""Writing the daily log and the points to files."""

from pathlib import Path

from fieldlog.files import write_atomically
from fieldlog.formats.writing import WRITE_FORMATS, export_points
from fieldlog.reports.daily_log import write_log
from fieldlog.reports.day import choose_day, days_worked, parse_day
from fieldlog.reports.describing import assumed_warning, counted
from fieldlog.reports.level_book import books_as_csv
from fieldlog.tui.dialogs import Choice, Reader
from fieldlog.tui.files import parse_path, write_file
from fieldlog.tui.form import Form, Question
from fieldlog.tui.job_frame import JobFrame

_LOGS = {
    ".html": "Daily log: a web page that prints",
    ".txt": "Daily log: text",
    ".csv": "Daily log: CSV",
}


async def export(screen: JobFrame) -> None:
    options = [(title, ending) for ending, title in _LOGS.items()]
    options += [(f"Points: {format}", format) for format in WRITE_FORMATS]
    options += [("Level books: CSV", "levels")] if screen.results.lines else []
    if (kind := await screen.visit(Choice("Write a file", options))) == "levels":
        await _write_levels(screen)
    elif kind:
        await (_write_log if kind in _LOGS else _write_points)(screen, kind)


def _days(screen: JobFrame) -> dict[str, str]:
    return {str(day): f"{day} {day:%A}" for day in reversed(days_worked(screen.results))}


def _file(screen: JobFrame, name: str) -> Question:
    """A bare name goes beside the job."""
    folder = screen.field.job.path.parent

    def parse(text: str) -> Path:
        return folder / parse_path(text)

    return Question(
        "file", "File", name, parse, hint=f"In {folder.resolve()}, unless you give a path."
    )


async def _write_log(screen: JobFrame, ending: str) -> None:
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


async def _write_points(screen: JobFrame, format: str) -> None:
    name = screen.field.job.path.stem + ("-points.csv" if format == "csv" else f"-{format}.txt")
    asked = [
        Question("day", "Points of", "", parse_day, choices={"": "the whole job"} | _days(screen)),
        _file(screen, name),
    ]
    if (answers := await screen.visit(Form(f"Points: {format}", asked, dict))) is None:
        return
    results, path, warnings = screen.results, answers["file"], list[str]()
    points = (
        choose_day(results, answers["day"]).points if answers["day"] else results.listed_points()
    )

    def write(overwrite: bool) -> str:
        exported = export_points(points, path, format, screen.units.lengths, overwrite=overwrite)
        warnings.extend([*exported.warnings, *assumed_warning(points)])
        return f"Wrote {counted(exported.points, 'point')} to {path.resolve()}."

    await write_file(screen, path, write)
    if warnings:
        await screen.visit(Reader(f"Warnings for {path.name}", warnings))


async def _write_levels(screen: JobFrame) -> None:
    asked = [_file(screen, f"{screen.field.job.path.stem}-levels.csv")]
    if (path := await screen.visit(Form("Level books", asked, lambda a: a["file"]))) is None:
        return

    def write(overwrite: bool) -> str:
        books = books_as_csv(screen.results.lines.values(), screen.units)
        write_atomically(path, books.encode("utf-8-sig"), overwrite=overwrite)
        return f"Wrote {path.resolve()}."

    await write_file(screen, path, write)
