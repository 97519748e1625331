"""A task's findings as lines of text."""

from textual.content import Content

from fieldlog.documents.document import Findings, table_lines
from fieldlog.tui.kit.widgets.text import facts, styled, tone_of, toned


def figures_text(found: Findings) -> list[Content]:
    table = [styled(line) for line in table_lines(found.table)] if found.table else []
    width = max((len(label) for label, _ in found.facts), default=0)
    return [*table, *facts(found.facts, width + 1)]


def findings_text(found: Findings) -> list[Content]:
    return [*figures_text(found), *(toned(check.text, tone_of(check)) for check in found.checks)]
