"""The keys that work now, along the bottom."""

from collections.abc import Sequence

from textual.content import Content

from fieldlog.tui.kit.widgets.text import Text, styled


class KeyBar(Text):
    def __init__(self) -> None:
        super().__init__()
        self._pairs: Sequence[tuple[str, str]] = ()
        self._instead: tuple[str, str] | None = None

    def show_keys(
        self, pairs: Sequence[tuple[str, str]], instead: tuple[str, str] | None = None
    ) -> None:
        """One key can stand `instead` of them for a while, without making the screen jump."""
        self._pairs, self._instead = pairs, instead
        width, rows = self.content_size.width or 72, [Content()]
        for key, label in pairs:
            pair = _pair(key, label)
            if rows[-1] and rows[-1].cell_length + pair.cell_length > width:
                rows.append(Content())
            rows[-1] += pair + "  "
        if instead:
            rows = [_pair(*instead), *[Content()] * (len(rows) - 1)]
        self.show(*(row.rstrip() for row in rows))

    def on_resize(self) -> None:
        self.show_keys(self._pairs, self._instead)


def _pair(key: str, label: str) -> Content:
    return styled(key, "bold $primary") + styled(f" {label}")
