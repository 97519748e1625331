"""A task's findings (table, facts and checks) as styled lines for the screen."""

from textual.content import Content

from fieldlog.documents.document import Findings, table_lines
from fieldlog.tui.kit.widgets.text import facts, styled, tone_of, toned


def figures_text(findings: Findings) -> list[Content]:
    table = [styled(line) for line in table_lines(findings.table)] if findings.table else []
    width = max((len(label) for label, _ in findings.facts), default=0)
    return [*table, *facts(findings.facts, width + 1)]


def findings_text(findings: Findings) -> list[Content]:
    return [
        *figures_text(findings),
        *(toned(check.text, tone_of(check)) for check in findings.checks),
    ]
