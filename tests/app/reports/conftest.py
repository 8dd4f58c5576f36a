import io

import pytest
from pypdf import PdfReader


@pytest.fixture
def text_of():
    """A PDF's words, with single spaces between them."""

    def words(pdf):
        return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages).split())

    return words
