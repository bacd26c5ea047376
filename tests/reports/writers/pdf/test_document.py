import builtins
import re

import pytest

from fishdb.errors import FishdbError
from reports import document as d
from reports.figure import Figure
from reports.table import COUNT, Column, Row, Table
from reports.writers.pdf import write_pdf
from reports.writers.pdf.assets import Assets

PROSE = d.Paragraph("Fish were counted at the weir on each day of the season. " * 9)


def table(name, rows):
    columns = [Column("row", "Row", COUNT), Column("count", "Count", COUNT)]
    return Table(name, f"About {name}.", columns, [Row([row, row]) for row in range(rows)])


def figure(name, height=3.6):
    return Figure(name, f"About {name}.", lambda canvas: canvas.subplots(), height=height)


def test_the_contents_give_true_page_numbers(read_pdf):
    blocks = [d.Heading("Methods"), *[PROSE] * 5, table("long", 90), figure("runs"), PROSE]
    blocks += [d.Heading("Results"), *[PROSE] * 6, table("short", 30)]
    appendices = [d.Appendix("Counts", [table("daily", 70), figure("timing")])]
    pages = read_pdf(d.Document(d.Cover("Title"), blocks, appendices))
    numbers = [page.number for page in pages]
    assert numbers == ["", "", "", "", "i", *map(str, range(1, len(pages) - 4))]
    listed = dict(re.findall(r"^(.+?) ?\.{4,} ?(\w+)$", pages[4].text, re.MULTILINE))
    assert listed["LIST OF TABLES"] == "i"
    for entry, printed in {
        "METHODS": "METHODS",
        "RESULTS": "RESULTS",
        "APPENDIX A: COUNTS": "APPENDIX A: COUNTS",
        "1. About long": "Table 1.–About long.",
        "2. About short": "Table 2.–About short.",
        "1. About runs": "Figure 1.–About runs.",
        "A1. About daily": "Appendix A1.–About daily.",
        "A2. About timing": "Appendix A2.–About timing.",
    }.items():
        number = listed.get(entry) or listed[f"{entry}."]
        assert [page.number for page in pages[5:] if printed in page.lines] == [number]


def test_markup_stays_text_and_simulated_data_say_so(read_pdf):
    text = "<b>&amp; $x$ {{ y }}</b>"
    cells = Table("t", text, [Column("a", text)], [Row([text])], notes=[text])
    blocks = [d.Heading(text, 3), d.Paragraph(text), d.Reference(text), cells]
    pages = read_pdf(d.Document(d.Cover(text), blocks, simulated=True))
    assert pages[0].text == pages[0].source.pdf.metadata["Title"] == text
    assert pages[-1].text.count(text) == 7
    assert all(page.source.extract_text().startswith("Simulated data") for page in pages)


def test_citations_are_links_and_equations_are_numbered(body_pages):
    sentence = d.Paragraph("See ", d.Cite("runs"), " for ", d.Italic("O. nerka"), ".")
    (page,) = body_pages(sentence, d.Equation("a=b"), d.Equation(r"\hat{p}"), figure("runs"))
    assert page.lines[:3] == ["See Figure 1 for O. nerka.", "(1)", "(2)"]
    assert len(page.source.annots) == 1


def test_text_fills_the_page_that_a_table_did_not_fit_on(body_pages):
    first, second, *_ = body_pages(*[PROSE] * 3, table("tall", 36), *[PROSE] * 5)
    assert max(char["bottom"] for char in first.chars) > 630
    assert second.lines[0] == "Table 1.–About tall."


def test_a_heading_stays_with_what_follows_it(body_pages):
    _, second = body_pages(*[PROSE] * 4, d.Heading("Figures"), figure("tall", height=12))
    assert (second.lines[0], second.lines[-1]) == ("FIGURES", "Figure 1.–About tall.")
    assert second.inside_margins


def test_a_report_with_only_a_title(read_pdf):
    cover, _, title, citation = read_pdf(d.Document(d.Cover("Runs"), []))
    assert (cover.text, title.text, citation.lines[-1]) == ("Runs", "RUNS", "Runs.")


def test_the_renderer_loads_only_our_own_assets(tmp_path):
    other = tmp_path / "other.svg"
    other.write_text("<svg/>")
    with pytest.raises(ValueError, match="may not load"):
        Assets().fetcher().fetch(other.as_uri())


def test_missing_pango_says_how_to_install_it(monkeypatch):
    real = builtins.__import__

    def without_pango(name, *args, **kwargs):
        if name == "weasyprint":
            raise OSError("cannot load library")
        return real(name, *args, **kwargs)

    monkeypatch.setattr(builtins, "__import__", without_pango)
    with pytest.raises(FishdbError, match="brew install pango"):
        write_pdf(d.Document(d.Cover("Title"), []))


def test_a_waiting_table_stays_in_its_part_and_out_of_a_sentence(read_pdf):
    lead_in = [d.Paragraph("The rate is"), d.Equation("u = h / n")]
    for paragraphs in (3, 4, 5, 6):
        blocks = [d.Heading("Methods"), *[PROSE] * paragraphs, table("tall", 35), *lead_in]
        pages = read_pdf(d.Document(d.Cover("Title"), [*blocks, d.Heading("Results"), PROSE]))
        text = " ".join(page.text for page in pages[5:])
        assert text.index("Table 1.") < text.index("RESULTS")
        assert any(re.search(r"The rate is\s+\(1\)", page.text) for page in pages)


def test_a_last_space_that_overflows_leaves_no_word_alone_on_a_line(read_pdf):
    line = (
        "differ significantly from 1:1 (P = 0.245). Males and females differed in mean length "
        "(P < 0.001). "
    )
    page = read_pdf(d.Document(d.Cover("Title"), [d.Paragraph(line)]))[-1]
    assert len(page.lines) == 1


def test_a_figure_passes_a_table_that_must_wait(body_pages):
    first, second = body_pages(*[PROSE] * 3, table("tall", 36), figure("runs", height=3))
    assert "Figure 1.–About runs." in first.lines
    assert second.lines[0] == "Table 1.–About tall."


def test_a_table_waits_past_one_section_at_most(body_pages):
    sections = [d.Heading("2", 2), d.Paragraph("Second."), d.Heading("3", 2), d.Paragraph("Third.")]
    first, second = body_pages(*[PROSE] * 3, table("tall", 36), *sections)
    assert "Second." in first.lines
    assert second.lines.index("Table 1.–About tall.") < second.lines.index("Third.")
