"""The manual, read offline from its Markdown files."""

import re

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QDesktopServices,
    QImage,
    QKeySequence,
    QTextCursor,
    QTextDocument,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QLineEdit, QListWidget, QTextBrowser, QWidget

from gui import theme
from gui.widgets.basics import action, column, row
from resources import MANUAL

CONTENTS = (
    "first-week board diary booking bad-days importing handing-out streets rotas trips ahead workbook limits "
    "planners commands windows changelog credits"
)
_WIDTH_OF_PICTURES = 700


def anchor_of(heading: str) -> str:
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


class Manual(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Fieldweek manual")
        self.files, self.file = [f"{name}.md" for name in CONTENTS.split()], ""
        self.contents, self.page = QListWidget(), QTextBrowser(openLinks=False)
        self.contents.addItems([_read(file).partition("\n")[0].lstrip("# ") for file in self.files])
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.contents.setWordWrap(True)
        self.contents.setSpacing(3)
        self.search = QLineEdit(placeholderText="Find in the manual", clearButtonEnabled=True)
        side = column(self.search, self.contents)
        side.setFixedWidth(240)
        self.setLayout(row(side, self.page))
        self.page.document().setDocumentMargin(18)
        self.contents.currentRowChanged.connect(lambda n: self.open(self.files[n]))
        self.page.anchorClicked.connect(self._follow)
        self.search.returnPressed.connect(self._find)
        self.addAction(action(self, "Close", self.close, "Esc"))
        self.addAction(action(self, "Find", self.search.setFocus, QKeySequence.StandardKey.Find))
        self.resize(self.screen().availableSize().boundedTo(QSize(1040, 760)))

    def open(self, address: str) -> None:
        """A file's name, and maybe # and a heading in it."""
        file, _, anchor = address.partition("#")
        self.file = file or self.file
        self._lay_out(_read(self.file))
        self.contents.blockSignals(True)
        self.contents.setCurrentRow(self.files.index(self.file) if self.file in self.files else -1)
        self.contents.blockSignals(False)
        self.show()
        block = self.page.document().begin()
        while block.isValid() and not (block.blockFormat().headingLevel() and anchor_of(block.text()) == anchor):
            block = block.next()
        self.page.moveCursor(QTextCursor.MoveOperation.End)  # so that the heading comes to the top
        self.page.setTextCursor(QTextCursor(block if block.isValid() else self.page.document().begin()))

    def _lay_out(self, markdown: str) -> None:
        document, ratio = self.page.document(), self.devicePixelRatio()
        document.setMarkdown(
            markdown, QTextDocument.MarkdownFeature.MarkdownDialectGitHub | QTextDocument.MarkdownFeature.MarkdownNoHTML
        )
        for name in re.findall(r"!\[[^]]*]\(([^)]+)\)", markdown):
            picture = QImage(str(MANUAL / name))
            width = round(min(picture.width(), _WIDTH_OF_PICTURES) * ratio)
            picture = picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
            picture.setDevicePixelRatio(ratio)
            document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), picture)
        block = document.begin()
        while block.isValid():
            if (spacing := block.blockFormat()).headingLevel() > 1:
                spacing.setTopMargin(20)
                QTextCursor(block).setBlockFormat(spacing)
            block = block.next()
        for table in document.rootFrame().childFrames():
            if isinstance(table, QTextTable):
                look = table.format()
                look.setCellPadding(4)
                look.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
                look.setBorderBrush(QColor(theme.colors().line))
                table.setFormat(look)

    def _follow(self, link: QUrl) -> None:
        if link.scheme():
            QDesktopServices.openUrl(link)
        else:
            self.open(link.toString())

    def _find(self) -> None:
        """The next place on this page, or else on a later one."""
        words, after = self.search.text().strip(), self.contents.currentRow() + 1
        if words and not self.page.find(words):
            for file in (*self.files[after:], *self.files[:after]):
                if words.casefold() in " ".join(_read(file).casefold().split()):
                    self.open(file)
                    self.page.find(words)
                    break


def _read(file: str) -> str:
    return (MANUAL / file).read_text(encoding="utf-8")
