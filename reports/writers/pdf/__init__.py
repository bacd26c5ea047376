"""A document as a PDF, in the style of an agency's data report."""

from typing import Any

from django.template.loader import render_to_string

from fishdb.errors import FishdbError
from reports.document import Document
from reports.writers.pdf import flow, front
from reports.writers.pdf.assets import Assets
from reports.writers.pdf.stamp import stamp

_NO_PANGO = """\
Writing a PDF needs the Pango library, which could not be loaded. To install it:
  Debian, Ubuntu  sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  macOS           brew install pango
  Windows         install MSYS2, run "pacman -S mingw-w64-x86_64-pango" in its shell, and set
                  WEASYPRINT_DLL_DIRECTORIES to C:\\msys64\\mingw64\\bin"""


def write_pdf(document: Document) -> bytes:
    try:
        import weasyprint
        from weasyprint.text.fonts import FontConfiguration
    except OSError as error:
        raise FishdbError(_NO_PANGO) from error

    assets, font_config = Assets(), FontConfiguration()
    fetcher = assets.fetcher()
    css = render_to_string("reports/pdf/report.css", {"simulated": document.simulated})
    stylesheet = weasyprint.CSS(string=css, font_config=font_config, url_fetcher=fetcher)

    def render(template: str, context: dict[str, Any]) -> Any:
        html = render_to_string(f"reports/pdf/{template}", {"cover": document.cover, **context})
        return weasyprint.HTML(string=html, url_fetcher=fetcher).render(
            font_config=font_config, stylesheets=[stylesheet]
        )

    # The body is laid out first and alone: it then counts its pages from 1, and the contents can
    # quote them without a second pass.
    pieces = flow.arrange(document, assets)
    text = render("body.html", {"pieces": pieces})
    body = text.pages if pieces else []
    pages: dict[str, int] = {}
    for number, page in enumerate(body, 1):
        pages = dict.fromkeys(page.anchors, number) | pages
    opening = (
        [] if document.bare else [render("front.html", front.context(document, pieces, pages))]
    )
    front_pages = [page for each in opening for page in each.pages]
    whole = (opening[0] if opening else text).copy([*front_pages, *body])

    def finish(_: Any, pdf: Any) -> None:
        stamp(pdf, whole.pages, (piece.sheet for piece in pieces if piece.sheet))
        pdf.catalog["PageLabels"] = _page_labels(front_pages, has_body=bool(body))

    return whole.write_pdf(finisher=finish)


def _page_labels(opening: list[Any], *, has_body: bool) -> str:
    """Makes a viewer's page box agree with the printed numbers."""
    starts = {0: "/a"}
    starts |= {index: "/r" for index, page in enumerate(opening) if "contents" in page.anchors}
    starts |= {len(opening): "/D"} if has_body else {}
    ranges = " ".join(f"{start} <</S {style}>>" for start, style in starts.items())
    return f"<</Nums [{ranges}]>>"
