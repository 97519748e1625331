"""The keys that work now, along the bottom."""

from collections.abc import Sequence

from textual.content import Content

from fieldlog.tui.widgets.text import Text, styled


class KeyBar(Text):
    def __init__(self) -> None:
        super().__init__()
        self._pairs: Sequence[tuple[str, str]] = ()

    def show_keys(self, pairs: Sequence[tuple[str, str]]) -> None:
        """A key and its label are never split across lines."""
        self._pairs = pairs
        width, rows = self.content_size.width or 72, [Content()]
        for key, label in pairs:
            pair = styled(key, "bold $primary") + styled(f" {label}")
            if rows[-1] and rows[-1].cell_length + pair.cell_length > width:
                rows.append(Content())
            rows[-1] += pair + "  "
        self.show(*(row.rstrip() for row in rows))

    def on_resize(self) -> None:
        self.show_keys(self._pairs)
