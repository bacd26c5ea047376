import pytest

from reports.document import Appendix, Cite, Cover, Document, Paragraph
from reports.figure import Figure
from reports.table import Column, Table


def table(name):
    return Table(name, "Caption.", [Column("a")], [])


def test_tables_figures_and_appendices_are_numbered_apart():
    document = Document(
        Cover("Title"),
        [table("a"), Figure("b", "Caption.", print), table("c")],
        [Appendix("Empty", []), Appendix("Counts", [table("d")])],
    )
    assert document.labels() == {
        "a": "Table 1",
        "b": "Figure 1",
        "c": "Table 2",
        "d": "Appendix A1",
    }


def test_citing_what_is_not_there_is_refused():
    with pytest.raises(ValueError, match="'runs'"):
        Document(Cover("Title"), [Paragraph(Cite("runs"))])


def test_a_name_is_used_once():
    with pytest.raises(ValueError, match="named 'a'"):
        Document(Cover("Title"), [table("a")], [Appendix("Counts", [table("a")])])
