import pytest
from hypothesis import given
from hypothesis import strategies as st

from fishdb.spreadsheet_text import protect, unprotect


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@home", "\tx", "\rx"])
def test_text_that_would_be_a_formula_gains_an_apostrophe(text):
    assert protect(text) == f"'{text}"


@pytest.mark.parametrize("text", ["", "weir", "1.3", "'tis", "a=b"])
def test_other_text_is_untouched(text):
    assert protect(text) == unprotect(text) == text


@given(st.text("'=+-@\t\r a"))
def test_unprotect_undoes_protect(text):
    assert unprotect(protect(text)) == text
