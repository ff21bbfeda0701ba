"""CSV, TSV and the clipboard, in any common encoding and with any common separator."""

import codecs
import csv
import io
import re
from collections import Counter
from itertools import islice

from storage.errors import FileError, Remark, Where
from storage.spreadsheets.cells.grid import MOST_ROWS, Cell, Grid, size_complaint

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = "cp1250 cp1251 cp1252 cp1253 cp1254 cp1255 cp1256 cp850 mac_roman cp932 gb18030 big5 cp949"
_WESTERN = set("àáâãäåæçèéêëìíîïñòóôõöøùúûüßÀÁÂÃÄÅÆÇÈÉÊËÍÎÑÓÔÖØÚÜ£€°º§–—‘’“”…\xa0")  # noqa: RUF001
_SEPARATORS = ",;\t|"
_FENCE = re.compile(r"^ {0,3}(?:```|~~~)[`~]*\w*[ \t]*(?=\r?$)", re.M)  # around a table that was copied from Markdown


def read_text(name: str, data: bytes, encoding: str = "") -> Grid:
    text, guessed = _decode(name, data, encoding)
    if "\x00" in text:
        raise FileError.about(name, "It is not a spreadsheet or a text file.")
    return split_text(name, text, guessed)


def split_text(name: str, text: str, guessed_encoding: str = "") -> Grid:
    text = text.lstrip("\ufeff").rstrip("\x1a")
    text = _FENCE.sub("", text) if "```" in text or "~~~" in text else text
    declared = re.match(r'"?sep=(.)"?[\r\n]', text)
    separator = declared[1] if declared else _separator(text)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=False)
    rows: list[list[Cell]] = []
    try:
        rows.extend(islice(reader, MOST_ROWS + 1))  # type: ignore[arg-type]
    except csv.Error as error:
        message = "A cell is far too long. A quotation mark may be left open here."
        raise FileError([Remark(Where(name, row=len(rows) + 1), message)]) from error
    if len(rows) > MOST_ROWS:
        raise FileError.about(name, f"It has more than {MOST_ROWS:,} rows, which is the most that Fieldweek reads.")
    if complaint := size_complaint(len(rows), max(map(len, rows), default=0)):
        raise FileError.about(name, complaint)
    if rows and rows[-1] and text.count('"') % 2 and "\n" in str(rows[-1][-1]):
        raise FileError([Remark(Where(name, row=len(rows)), "A quotation mark is opened and never closed.")])
    if declared:
        rows[0] = []
    return Grid(name, "", rows, separator, guessed_encoding=guessed_encoding)


def _decode(name: str, data: bytes, encoding: str) -> tuple[str, str]:
    """The text, and the encoding's name if it had to be guessed."""
    marked = next((codec for mark, codec in _MARKS if data.startswith(mark)), "")
    start = data[:2000]
    if not marked and start.count(0) > len(start) // 4:
        marked = "utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"
    try:
        return data.decode(marked or encoding or "utf-8"), ""
    except LookupError as error:
        raise FileError.about(name, f'There is no encoding "{encoding}".') from error
    except UnicodeDecodeError as error:
        if marked or encoding:
            raise FileError.about(name, f"It is not {marked or encoding} text, or it is damaged.") from error
        if _is_damaged_unicode(data):
            where = Where(name, row=data.count(b"\n", 0, error.start) + 1)
            raise FileError([Remark(where, "The file is UTF-8 text, but a character in this row is not.")]) from error
    guess = _code_page(data)
    return data.decode(guess, errors="replace"), guess


def _is_damaged_unicode(data: bytes) -> bool:
    """Text in a code page is seldom valid UTF-8 by chance. Reading such a file as one would spoil every accent."""
    odd = re.sub(r"[\x00-\x7f]+", "", data.decode(errors="replace"))
    return len(odd) >= 4 * odd.count("\ufffd")


def _code_page(data: bytes) -> str:
    """Western text has a few accented letters among plain ones. Other scripts come in runs."""
    odd = re.findall(r"[^\x00-\x7f]+", data.decode("cp1252", errors="replace"))
    if all(len(run) <= 3 and set(run) <= _WESTERN for run in odd):
        return "cp1252"
    from charset_normalizer import from_bytes

    lines = b"\n".join(line for line in data.splitlines() if not line.isascii())
    best = from_bytes(lines[:200_000], cp_isolation=_CODE_PAGES.split()).best()
    return best.encoding if best else "cp1252"


def _separator(text: str) -> str:
    """The one that cuts the most lines, a line of headings among them, into equally many cells."""

    def evenness(separator: str) -> tuple[bool, int, int]:
        reader = csv.reader(io.StringIO(text[:100_000], newline=""), delimiter=separator, skipinitialspace=True)
        widths = [len(row) for row in islice(reader, 60) if row]
        cut = Counter(width for width in widths if width > 1)
        width, lines = max(cut.items(), key=lambda item: (item[1], item[0]), default=(0, 0))
        return bool(widths) and widths[0] > 1 and widths[0] >= width, lines, width

    scores = {separator: evenness(separator) for separator in _SEPARATORS}
    return max(_SEPARATORS, key=lambda s: (scores[s][1] + 2 * scores[s][0], scores[s][2]))
