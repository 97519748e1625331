"""Ties, areas, and grid and geographic coordinates, from the job's points."""

from fieldlog.journal.entries import Measure
from fieldlog.routines.routine import Routine, loader

_lazy = loader(__name__)

ROUTINE = Routine(entries=[Measure], title=_lazy("report.title"), findings=_lazy("report.findings"))
