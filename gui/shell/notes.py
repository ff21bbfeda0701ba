"""What the last action touched beyond what was asked. It stays until the next, or until dismissed.

It is under the page, so that the board does not shift beneath the pointer.
"""

from gui.document import Document
from gui.widgets.basics import button, tell
from gui.widgets.panels import Banner

_MOST_SHOWN = 5


class Notes(Banner):
    def __init__(self, document: Document) -> None:
        self._all = button("Show all", lambda: tell(self, "The last change", "\n".join(self.lines)))
        super().__init__(self._all, button("Dismiss", lambda: self._show(())))
        self.lines: tuple[str, ...] = ()
        document.noted.connect(self._show)

    def _show(self, lines: tuple[str, ...]) -> None:
        self.lines = tuple(lines)
        self._all.setText(f"Show all {len(lines)}")
        self._all.setVisible(len(lines) > _MOST_SHOWN)
        self.say("\n".join(lines[:_MOST_SHOWN]))
