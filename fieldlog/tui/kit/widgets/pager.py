"""A list with a cursor that draws only the rows in view, so that its length costs nothing."""

from collections.abc import Callable

from textual import events
from textual.binding import Binding
from textual.content import Content
from textual.geometry import Size
from textual.message import Message
from textual.widget import Widget

from fieldlog.tui.kit.widgets.text import styled
from fieldlog.tui.kit.work import is_working


class Pager(Widget, can_focus=True):
    COMPONENT_CLASSES = {"pager--cursor"}
    BINDINGS = [
        Binding("up", "move(-1)"),
        Binding("down", "move(1)"),
        Binding("pageup", "page(-1)"),
        Binding("pagedown", "page(1)"),
        Binding("home", "move(-1_000_000_000)"),
        Binding("end", "move(1_000_000_000)"),
    ]

    class Moved(Message):
        pass

    def __init__(self, classes: str | None = None) -> None:
        super().__init__(classes=classes)
        self.cursor = 0
        self.count = 0
        self._top = 0
        self._heading = ""
        self._row: Callable[[int], Content] = lambda _: Content()
        self._drawn = Content()

    def show(self, count: int, row: Callable[[int], Content], heading: str = "") -> None:
        is_resized = count != self.count
        self.count, self._row, self._heading = count, row, heading
        self.cursor = max(0, min(self.cursor, count - 1))
        self.refresh(layout=is_resized)

    def go_to(self, index: int) -> None:
        if is_working():
            return
        self.cursor = max(0, min(index, self.count - 1))
        self.refresh()
        self.post_message(self.Moved())

    @property
    def _rows_in_view(self) -> int:
        return max(1, self.content_size.height - bool(self._heading))

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return min(self.count, max(3, viewport.height - 10)) + bool(self._heading)

    def render(self) -> Content:
        if not is_working():
            self._drawn = self._draw()
        return self._drawn

    def _draw(self) -> Content:
        height, width = self._rows_in_view, self.content_size.width
        self._top = max(
            0, min(max(self._top, self.cursor - height + 1), self.cursor, self.count - height)
        )
        rows = [styled(self._heading, "$secondary").truncate(width)] if self._heading else []
        for index in range(self._top, min(self._top + height, self.count)):
            row = self._row(index).truncate(width, ellipsis=True, pad=True)
            if index == self.cursor:
                row = Content(row.plain).stylize(self.get_visual_style("pager--cursor"))
            rows.append(row)
        return Content("\n").join(rows)

    def action_move(self, rows: int) -> None:
        self.go_to(self.cursor + rows)

    def action_page(self, pages: int) -> None:
        self.go_to(self.cursor + pages * self._rows_in_view)

    def on_click(self, event: events.Click) -> None:
        if offset := event.get_content_offset(self):
            self.go_to(self._top + offset.y - bool(self._heading))

    def on_mouse_scroll_down(self) -> None:
        self.action_move(1)

    def on_mouse_scroll_up(self) -> None:
        self.action_move(-1)
