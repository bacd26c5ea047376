import io

import pdfplumber
import pytest

from reports.document import Cover, Document
from reports.writers.pdf import write_pdf

FOOT = 730


class Page:
    def __init__(self, page):
        self.source = page
        self.number = "".join(char["text"] for char in page.chars if char["top"] > FOOT)
        body = page.filter(lambda item: 60 < item["top"] < FOOT)
        self.chars = [char for char in body.chars if char["text"].strip()]
        self.turned = any(not char["upright"] for char in self.chars)
        upright = body.filter(lambda item: item.get("upright")).extract_text(x_tolerance=1.5)
        turned = body.filter(lambda item: not item.get("upright")).extract_text(
            y_tolerance=1.5,
            char_dir_rotated="btt",
            line_dir_rotated="ltr",
            char_dir="btt",
            line_dir="ltr",
            char_dir_render="ltr",
            line_dir_render="ttb",
        )
        self.text = f"{upright}\n{turned}".strip()
        self.lines = self.text.splitlines()

    @property
    def inside_margins(self):
        return all(
            c["x0"] > 71.5 and c["x1"] < 540.5 and c["top"] > 70 and c["bottom"] < 723
            for c in self.chars
        )


@pytest.fixture
def read_pdf():
    return lambda document: list(map(Page, pdfplumber.open(io.BytesIO(write_pdf(document))).pages))


@pytest.fixture
def body_pages(read_pdf):
    """The pages after the front matter, in a report of these blocks."""

    def read(*blocks):
        pages = read_pdf(Document(Cover("Title"), blocks))
        return [page for page in pages if page.number.isdigit()]

    return read
