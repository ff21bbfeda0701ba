"""A printed table breaks between its rows, and no page looks complete that is not."""

import re

import pytest
from pypdf import PdfReader

from gui.printing.pages import paint_pages, usual_layout
from storage.formats.pages import Handout, table_handout
from storage.formats.style import Style
from storage.formats.table import Table


@pytest.fixture
def printed(qapp, tmp_path):
    def pages(handout):
        assert paint_pages("Test", [handout], tmp_path / "test.pdf", usual_layout(is_letter=False))
        return [" ".join(page.extract_text().split()) for page in PdfReader(tmp_path / "test.pdf").pages]

    return pages


def calls(name, count):
    return [f"{name}{n:03}" for n in range(count)]


def grid(**counts):
    rows = [[name, "\n".join(calls(name, count)), "Lunch"] for name, count in counts.items()]
    return table_handout(Table("Week", ["Employee", "Monday", "Tuesday"], rows), "", Style())


def test_a_row_stays_whole_under_the_headings(printed):
    names = ["Ann", "Bo", "Cy", "Di", "Ed", "Flo", "Gus"]
    pages = printed(grid(**dict.fromkeys(names, 23)))
    assert len(pages) > 2 and all("Employee Monday Tuesday" in page for page in pages)
    for name in names:
        (page,) = (page for page in pages if name in page)
        assert " ".join([name, *calls(name, 23)]) in page
    assert ["Continued on the next page." in page for page in pages] == [True] * (len(pages) - 1) + [False]


@pytest.mark.parametrize("count", [*range(62, 70), 150])
def test_a_row_that_is_taller_than_a_page_goes_on_under_its_name(printed, count):
    pages = printed(grid(Ann=2, Bo=count, Cy=2))
    found = re.findall(r"Bo\d+", " ".join(pages))  # Qt writes the line above a cut again, out of sight
    assert list(dict.fromkeys(found)) == calls("Bo", count) and len(found) < count + len(pages)
    own = [page for page in pages if re.search(r"Bo\d", page)]
    assert len(own) > 2 or count < 150
    assert [page for page in pages if "Bo: continued on the next page." in page] == own[:-1]
    assert [page for page in pages if "Bo, continued" in page] == own[1:]
    assert "Cy Cy000 Cy001" in pages[-1]


def test_a_long_letter_loses_no_line(printed):
    pages = printed(Handout("Letter", "", (f"<p>{'<br>'.join(calls('Line', 150))}</p>",)))
    assert len(pages) > 1 and set(re.findall(r"Line\d+", " ".join(pages))) == set(calls("Line", 150))
