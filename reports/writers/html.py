"""Tables as HTML fragments for web pages. `templates/reports/table.css` styles them."""

from html import escape

from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.html import format_html_join
from django.utils.safestring import SafeString

from reports.table import Result, Table
from reports.writers.printed import PrintedCell, PrintedRow, printed


def _cell(cell: PrintedCell, linked: bool) -> str:
    text = escape(cell.text)
    if linked and cell.trace:
        about = [part for part in cell.trace if part]
        address = reverse(("stock", "season", "number")[len(about) - 1], args=about)
        text = f'<a href="{escape(address)}">{text}</a>'
    if cell.mark:
        text += f"<sup>{cell.mark}</sup>"
    classes = " ".join(["left"] * cell.left + ["shaded"] * cell.shaded)
    look = f' class="{classes}"' if classes else ""
    return f'<th scope="row"{look}>{text}</th>' if cell.stub else f"<td{look}>{text}</td>"


def _row(row: PrintedRow, linked: bool) -> SafeString:
    """Built here, since a template's loop over every cell would be most of a page's time."""
    start = '<tr class="rule">' if row.rule_above else "<tr>"
    return SafeString(f"{start}{''.join(_cell(cell, linked) for cell in row.cells)}</tr>")


def table_html(table: Table, linked: bool = False) -> SafeString:
    """If `linked`, cells lead to the staff site's pages about them."""
    words = printed(table)
    rows = [_row(row, linked) for row in words.rows]
    return render_to_string("reports/table.html", {"printed": words, "rows": rows})


def result_html(result: Result, linked: bool = False) -> SafeString:
    return format_html_join("\n", "{}", ((table_html(each, linked),) for each in result.printed))


def write(result: Result) -> bytes:
    return result_html(result).encode()
