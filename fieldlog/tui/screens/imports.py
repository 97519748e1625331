"""Import a file or merge a job: show what it would add, and ask what the file cannot say."""

from collections.abc import Iterator
from dataclasses import asdict
from functools import partial
from itertools import islice, pairwise
from pathlib import Path

from textual.content import Content
from textual.widget import Widget

from fieldlog.documents.doubt_words import brought_in_words
from fieldlog.documents.drawing import Drawing, Line
from fieldlog.documents.site_drawing import SiteDrawing
from fieldlog.documents.words import counted
from fieldlog.errors import FieldlogError, InputError
from fieldlog.formats.clashes import Clashes
from fieldlog.formats.importing import Prepared, prepare_import, read_for
from fieldlog.formats.parsed import ReadOptions
from fieldlog.geodesy.units import ANGLE_NAMES, LENGTH_NAMES
from fieldlog.job.job import Job
from fieldlog.job.merge import prepare_merge
from fieldlog.journal.entries import Alignment
from fieldlog.reduction.design import centreline_of
from fieldlog.reports.descriptions import describe
from fieldlog.tui.kit.app_state import AppState
from fieldlog.tui.kit.dialogs import Reader
from fieldlog.tui.kit.files import file_question
from fieldlog.tui.kit.form import Question
from fieldlog.tui.kit.job_screen import JobScreen
from fieldlog.tui.kit.keys import Key
from fieldlog.tui.kit.questions import with_default
from fieldlog.tui.kit.widgets.pager import Pager
from fieldlog.tui.kit.widgets.plan import Plan
from fieldlog.tui.kit.widgets.text import Tone, padded, styled, toned, without_flags

_AS_IT_SAYS = {"": "as the file or the job says"}
_QUESTIONS = [
    Question(
        "columns", "Columns", optional=True, hint="Such as pnezd: name, north, east, height, code."
    ),
    Question("angles", "Angles", choices={**_AS_IT_SAYS, **dict(ANGLE_NAMES.items())}),
    Question("lengths", "Lengths", choices={**_AS_IT_SAYS, **dict(LENGTH_NAMES.items())}),
    Question("encoding", "Encoding", optional=True, hint="Such as cp1250 or cp1252."),
    Question("timezone", "Time zone", optional=True, hint="Such as Europe/Belgrade or +02:00."),
]


async def import_file(screen: JobScreen, path: Path | None = None) -> None:
    intro = "Points, a field or level book, an instrument's file, LandXML or DXF."
    path = path or await screen.ask_one("Import", file_question("File"), intro)
    if path:
        screen.field.flush()
        await screen.visit(preview := ImportScreen(screen.app_state, path))
        screen.say(preview.outcome or "Nothing was imported.", "good" if preview.outcome else "")


async def merge_job(screen: JobScreen) -> None:
    if (path := await screen.ask_one("Merge", file_question("Their job"))) is None:
        return
    screen.field.flush()
    doing = f"Reading {path.name}"
    with await screen.work(doing, Job.read, path) as other:
        merged = await screen.work(doing, prepare_merge, screen.field.job, other)
    if merged.draft is None:
        raise InputError(merged.warnings[0])
    additions = f"{merged.entries:,} entries, with {counted(merged.points, 'new point')}"
    text = [
        styled(f"It adds {additions}. A merge cannot be undone."),
        *(toned(w, "wait") for w in (*merged.warnings, *brought_in_words(merged.doubts))),
    ]
    if await screen.visit(Reader(f"Merge {path.name}", text, "Merge")):
        await screen.work("Merging", screen.field.job.commit, merged.draft)
        screen.say(f"Merged {additions}.", "good")


class ImportScreen(JobScreen):
    HELP_TEXT = (
        "Nothing is stored until you press Enter. A whole import can be voided in the journal."
    )

    def __init__(self, app_state: AppState, path: Path) -> None:
        super().__init__(app_state)
        self.outcome = ""
        self._path, self._options = path, ReadOptions()
        self._clashes: Clashes = "keep"
        self._prepared: Prepared | FieldlogError = InputError("Reading…")
        self._table, self._plan = Pager("half"), Plan()
        self._plan.add_class("narrow")

    def parts(self) -> Iterator[Widget]:
        yield self._table
        yield self._plan

    async def arrive(self) -> None:
        await self._read()

    def keys(self) -> list[Key]:
        options = Key("f2,o", "Columns and units", self._ask_options)
        if isinstance(prepared := self._prepared, FieldlogError):
            return [
                Key("enter,f2,o", options.label, options.action),
                Key("escape", "Cancel", self.leave),
            ]
        keys = [Key("enter", "Import", self._commit), options] if prepared.draft else [options]
        other = "the file's" if self._clashes == "keep" else "the job's"
        keys.append(Key("c", f"On a clash, take {other}", self._switch_clashes))
        if warnings := prepared.imported.warnings:
            reader = partial(Reader, "Warnings", [*map(without_flags, warnings)])
            keys.append(Key("w", counted(len(warnings), "warning"), lambda: self.visit(reader())))
        return [*keys, *self._plan.keys(pans=False), Key("escape", "Cancel", self.leave)]

    def redraw(self) -> tuple[str, Tone]:
        self.head(f"Import {self._path.name}")
        units = self.units
        if isinstance(prepared := self._prepared, FieldlogError):
            lines = self._first_lines()
            self._table.show(len(lines), lambda index: styled(lines[index]), "The file begins")
            self._plan.show(lambda _: Drawing(), units.lengths)
            return without_flags(str(prepared)), "bad"
        if prepared.points:
            self._show_points(prepared)
        else:
            self._show_entries(prepared)
        summary, warnings = prepared.imported.in_words("It adds"), prepared.imported.warnings
        text = " ".join([summary[0].upper() + summary[1:], *map(without_flags, warnings[:1])])
        return text, "wait" if warnings else ""

    def _show_points(self, prepared: Prepared) -> None:
        points, units = prepared.points, self.units

        def line(name: str, east: str, north: str, height: str) -> str:
            return f"{padded(name, 9)}{east:>13}{north:>13}{height:>9}"

        def row(index: int) -> Content:
            point = points[index]
            return styled(
                line(point.name, *map(units.length, (point.east, point.north, point.height)))
            )

        self._table.show(len(points), row, line("Point", units.east_label, units.north_label, "H"))
        names = [point.name for point in points]
        self._plan.show(SiteDrawing(prepared.results, only=names, has_setup=False), units.lengths)

    def _show_entries(self, prepared: Prepared) -> None:
        """Level lines and alignments give no points."""
        records = [r for r in prepared.draft.records if r.imported] if prepared.draft else []
        self._table.show(
            len(records),
            lambda index: styled(describe(records[index], prepared.results)),
            "It holds",
        )
        traces = (centreline_of(r.entry).trace() for r in records if isinstance(r.entry, Alignment))
        lines = [Line(*ends, "reference") for trace in traces for ends in pairwise(trace)]
        self._plan.show(lambda _: Drawing(lines=lines), self.units.lengths)

    def _first_lines(self) -> list[str]:
        try:
            with self._path.open(
                encoding=self._options.encoding or "utf-8-sig", errors="replace"
            ) as file:
                return [line.expandtabs(4) for line in islice(file.read(8000).splitlines(), 50)]
        except (OSError, LookupError, UnicodeError):
            return []

    async def _read(self) -> None:
        def prepare() -> Prepared:
            read = read_for(self.results.settings, self._path, self._options, None)
            return prepare_import(self.field.job, read, self._clashes)

        try:
            self._prepared = await self.work(f"Reading {self._path.name}", prepare)
        except FieldlogError as error:
            self._prepared = error

    async def _ask_options(self) -> None:
        remedy = self._prepared.remedy if isinstance(self._prepared, FieldlogError) else ""
        chosen = asdict(self._options)
        asked = [with_default(question, chosen[question.key] or "") for question in _QUESTIONS]
        asked.sort(key=lambda question: f"--{question.key}" not in remedy)
        if options := await self.ask("What the file cannot say", asked, lambda a: ReadOptions(**a)):
            self._options = options
            await self._read()

    async def _switch_clashes(self) -> None:
        self._clashes = "replace" if self._clashes == "keep" else "keep"
        await self._read()

    async def _commit(self) -> None:
        if isinstance(self._prepared, Prepared) and self._prepared.draft:
            await self.work("Importing", self.field.job.commit, self._prepared.draft)
            self.outcome = f"{self._path.name}: {self._prepared.imported.summary}"
            self.leave()
