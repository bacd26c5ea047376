"""Tables as HTML fragments for web pages. `templates/reports/table.css` styles them."""

from django.template.loader import render_to_string
from django.utils.html import format_html_join
from django.utils.safestring import SafeString

from reports.table import Result, Table
from reports.writers.printed import printed


def table_html(table: Table) -> SafeString:
    return render_to_string("reports/table.html", {"printed": printed(table)})


def result_html(result: Result) -> SafeString:
    return format_html_join("\n", "{}", ((table_html(table),) for table in result.printed))


def write(result: Result) -> bytes:
    return result_html(result).encode()
