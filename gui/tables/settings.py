"""The settings, by topic."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QCheckBox, QComboBox, QFrame, QGridLayout, QScrollArea, QVBoxLayout, QWidget

from gui.document import Document
from gui.streets.card import MapCard
from gui.streets.keeper import StreetKeeper
from gui.tables.editors import editor_for, put_text, text_in
from gui.tables.model import conventions_in, text_of
from gui.tables.settings_in_use import settings_in_use
from gui.view import View
from gui.widgets.basics import button, column, label, tell
from gui.widgets.files import file_to_open
from storage.spreadsheets.edits import EditError, edited
from storage.spreadsheets.settings import SETTINGS, TOPICS
from storage.spreadsheets.sheet import Column


class SettingsView(View):
    def __init__(self, document: Document, streets: StreetKeeper) -> None:
        super().__init__(document)
        self.map_card, self.logo = MapCard(streets), button("", self._change_logo)
        self.editors = {setting.field: editor_for(setting, document.problem) for setting in SETTINGS.columns}
        self.notes = {setting.field: label(setting.help, "muted", wraps=True) for setting in SETTINGS.columns}
        self.all_settings, scroll = QCheckBox("All settings"), QScrollArea(widgetResizable=True)
        self.all_settings.toggled.connect(self.refresh)
        self._rows: dict[str, tuple[QWidget, ...]] = {}
        self._cards = {topic: self._card(topic, topic_settings) for topic, topic_settings in TOPICS.items()}
        first, *others = self._cards.values()
        scroll.setWidget(column(first, self.map_card, *others, rest := QVBoxLayout()))
        rest.addStretch(1)
        self.body.addWidget(self.all_settings)
        self.body.addWidget(scroll)

    def refresh(self) -> None:
        self.logo.setText("Remove" if self.document.problem.settings.logo else "Choose…")
        self.map_card.show_map_of(self.document.problem)
        for setting in SETTINGS.columns:
            put_text(self.editors[setting.field], text_of(setting, self.document.problem.settings))
            self._note(setting, "")
        shown = self._rows.keys() if self.all_settings.isChecked() else settings_in_use(self.document.problem)
        for field, widgets in self._rows.items():
            for widget in widgets:
                widget.setVisible(field in shown or widgets[1].hasFocus())
        for topic, card in self._cards.items():
            card.setVisible(any(not self.editors[setting.field].isHidden() for setting in TOPICS[topic]))

    def _card(self, topic: str, settings: tuple[Column, ...]) -> QFrame:
        card = QFrame()
        card.setProperty("card", True)
        grid = QGridLayout(card)
        grid.setContentsMargins(16, 12, 16, 14)
        grid.setHorizontalSpacing(14)
        grid.setColumnMinimumWidth(0, 230)
        grid.setColumnStretch(2, 1)
        grid.addWidget(label(topic, scale=1.15, is_bold=True), 0, 0)
        for n, setting in enumerate(settings, 1):
            editor = self.editors[setting.field]
            editor.setFixedWidth(190)
            if isinstance(editor, QComboBox):
                editor.removeItem(0)
                editor.wheelEvent = lambda event: event.ignore()  # type: ignore[method-assign]
            (editor.activated if isinstance(editor, QComboBox) else editor.editingFinished).connect(
                partial(self._edit, setting)
            )
            editor.setAccessibleName(setting.heading)
            self._rows[setting.field] = label(setting.heading), editor, self.notes[setting.field]
            for place, part in enumerate(self._rows[setting.field]):
                grid.addWidget(part, n, place)
        if any(setting.field == "office_name" for setting in settings):
            grid.addWidget(label("Logo"), len(settings) + 1, 0)
            grid.addWidget(self.logo, len(settings) + 1, 1)
            grid.addWidget(label("Printed at the foot of every page.", "muted"), len(settings) + 1, 2)
        return card

    def _change_logo(self) -> None:
        """The project keeps its own small copy."""
        problem, data = self.document.problem, QBuffer()
        if not problem.settings.logo:
            path = file_to_open(self, "Choose a logo", "Pictures (*.png *.jpg *.jpeg *.svg *.bmp)")
            if path is None:
                return
            if (picture := QImage(str(path))).isNull():
                tell(self, f"{path.name} cannot be read as a picture.")
                return
            picture.scaled(
                600, 150, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
            ).save(data, "PNG")  # type: ignore[call-overload]
        settings = replace(problem.settings, logo=bytes(data.data().toBase64().data()).decode())
        self.document.change_data("Change the logo", replace(problem, settings=settings))

    def _edit(self, setting: Column, *_: object) -> None:
        text = text_in(self.editors[setting.field])
        try:
            if text != text_of(setting, self.document.problem.settings):
                project = edited(
                    self.document.project, SETTINGS, [(None, {setting.field: text})], conventions_in(self.document)
                )
                self.document.change(f"Change {setting.heading}", project)
            self.refresh()
        except EditError as error:
            self._note(setting, f"Not changed. {error}")

    def _note(self, setting: Column, error: str) -> None:
        note = self.notes[setting.field]
        if note.text() != (error or setting.help):
            note.setText(error or setting.help)
            note.setProperty("role", "bad" if error else "muted")
            note.style().polish(note)
