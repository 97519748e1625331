"""Importing a file. What the file cannot say for itself is asked."""

from pathlib import Path

from fieldlog.errors import FieldlogError
from fieldlog.formats.importing import Imported, add_to_job, read_for
from fieldlog.formats.parsed import ReadOptions
from fieldlog.geodesy.units import ANGLE_NAMES, LENGTH_NAMES
from fieldlog.tui.dialogs import Reader
from fieldlog.tui.files import file_question
from fieldlog.tui.form import Answers, Form, Question
from fieldlog.tui.job_frame import JobFrame

_AS_IT_SAYS = {"": "as the file or the job says"}
_QUESTIONS = [
    Question(
        "columns",
        "Columns",
        optional=True,
        hint="Such as pnezd: name, north, east, height, code.",
    ),
    Question("angles", "Angles", choices={**_AS_IT_SAYS, **dict(ANGLE_NAMES.items())}),
    Question("lengths", "Lengths", choices={**_AS_IT_SAYS, **dict(LENGTH_NAMES.items())}),
    Question("encoding", "Encoding", optional=True, hint="Such as cp1250 or cp1252."),
    Question("timezone", "Time zone", optional=True, hint="Such as Europe/Belgrade or +02:00."),
]


async def import_file(screen: JobFrame) -> None:
    intro = "A point list, a typed field book or a Leica GSI file."
    asked = [file_question("File")]
    path = await screen.visit(Form("Import", asked, lambda answers: answers["file"], intro))
    if path is None:
        return
    try:
        imported: Imported | None = _import(screen, path, ReadOptions())
    except FieldlogError as error:
        if "--" not in error.remedy:
            raise
        remedy = error.remedy
        needed = sorted(_QUESTIONS, key=lambda question: f"--{question.key}" not in remedy)

        def again(answers: Answers) -> Imported:
            return _import(screen, path, ReadOptions(**answers))

        imported = await screen.visit(Form(f"Import {path.name}", needed, again, error.cause))
    if imported:
        screen.say(f"{path.name}: {imported.summary}", "good" if imported.entry else "wait")
        if imported.warnings:
            await screen.visit(Reader(f"Warnings for {path.name}", imported.warnings))


def _import(screen: JobFrame, path: Path, options: ReadOptions) -> Imported:
    screen.field.flush()
    return add_to_job(screen.field.job, read_for(screen.results.settings, path, options, None))
