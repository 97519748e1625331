"""A word and a figure that can be read at arm's length."""

from textual.app import ComposeResult
from textual.widget import Widget
from textual.widgets import Digits

from fieldlog.tui.kit.widgets.text import Text


class BigFigure(Widget):
    def __init__(self) -> None:
        super().__init__()
        self._word, self._digits = Text(), Digits()

    def compose(self) -> ComposeResult:
        yield self._word
        yield self._digits

    def show(self, word: str, figure: str) -> None:
        self._word.show(word)
        self._digits.update(figure.replace("–", "-"))


class BigFigures(Widget):
    """Up to three, one above the other."""

    def __init__(self) -> None:
        super().__init__()
        self._figures = [BigFigure() for _ in range(3)]

    def compose(self) -> ComposeResult:
        yield from self._figures

    def show(self, figures: list[tuple[str, str]]) -> None:
        for index, widget in enumerate(self._figures):
            widget.display = index < len(figures)
            if widget.display:
                widget.show(*figures[index])
