import io

import pdfplumber
import pytest


@pytest.fixture
def pdf_text():
    def read(content):
        with pdfplumber.open(io.BytesIO(content)) as pdf:
            return " ".join(" ".join(page.extract_text().split()) for page in pdf.pages)

    return read
