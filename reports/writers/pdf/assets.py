"""The only things the renderer may load: our fonts, and the drawings made for this document."""

from typing import Any

from reports.writers.pdf import fonts


class Assets:
    def __init__(self) -> None:
        self._drawings: dict[str, bytes] = {}

    def add(self, svg: bytes) -> str:
        """Keep a drawing and return its URL."""
        url = f"asset:drawing-{len(self._drawings)}"
        self._drawings[url] = svg
        return url

    def read(self, url: str) -> tuple[bytes, str]:
        """The content and its type."""
        if url in self._drawings:
            return self._drawings[url], "image/svg+xml"
        for face in fonts.FILES:
            if url == f"asset:font-{face}":
                return fonts.path(face).read_bytes(), "font/ttf"
        raise ValueError(f"A report may not load {url}.")

    def fetcher(self) -> Any:
        from weasyprint.urls import URLFetcher, URLFetcherResponse

        read = self.read

        class Fetcher(URLFetcher):
            def fetch(self, url: str, headers: Any = None) -> Any:
                # Matplotlib embeds a raster, such as a heat map, in the SVG itself.
                if url.startswith("data:image/png;"):
                    return super().fetch(url, headers)
                content, content_type = read(url)
                return URLFetcherResponse(url, content, {"Content-Type": content_type})

        return Fetcher(allowed_protocols=["data"], fail_on_errors=True)
