"""From bytes to cells. A format is told by its content, never by the file's name."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import PurePosixPath

from fishdb.importers.findings import Findings, Refusal
from fishdb.importers.options import Options
from fishdb.importers.reading import limits, workbooks
from fishdb.importers.reading.sheet import Sheet, Source
from fishdb.importers.reading.text import decode, read_text

__all__ = ["Sheet", "Source", "read_sheets", "unpack"]

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, ValueError)
_DAMAGED = "This zip or workbook is damaged or has a password. Save or zip it again."


def _open(source: Source) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(io.BytesIO(source.content))
    entries = archive.infolist()
    if len(entries) > limits.FILES:
        raise limits.TooLarge("files", len(entries), limits.FILES)
    # Python stops reading an entry at its declared size, so the declared sizes can be trusted.
    size = sum(entry.file_size for entry in entries)
    limits.check_bytes(size, limits.UNZIPPED_BYTES, "MB when unzipped")
    return archive


def unpack(source: Source) -> list[Source]:
    """The files in a zip, or else the file itself."""
    limits.check_bytes(len(source.content), limits.FILE_BYTES)
    if not source.content.startswith(_ZIP):
        return [source]
    try:
        archive = _open(source)
        if workbooks.is_workbook(archive):
            return [source]
        entries = [
            entry
            for entry in sorted(archive.infolist(), key=lambda entry: entry.filename)
            if not entry.is_dir() and not _is_litter(entry.filename)
        ]
        for entry in entries:
            limits.check_bytes(entry.file_size, limits.FILE_BYTES, "MB in one file")
        return [Source(f"{source.name}/{each.filename}", archive.read(each)) for each in entries]
    except _ZIP_FAULTS:
        raise Refusal("unreadable", _DAMAGED) from None


def _is_litter(name: str) -> bool:
    """What operating systems and Excel leave in a folder."""
    parts = PurePosixPath(name).parts
    return any(part.startswith((".", "__MACOSX", "~$")) or part == "Thumbs.db" for part in parts)


def read_sheets(source: Source, options: Options, findings: Findings) -> Iterator[Sheet]:
    if source.content.startswith(_ZIP):
        try:
            archive = _open(source)
            if not workbooks.is_workbook(archive):
                raise Refusal("unreadable", "A zip inside a zip is not opened. Unzip it first.")
            workbooks.check_extent(archive)
        except _ZIP_FAULTS:
            raise Refusal("unreadable", _DAMAGED) from None
    if source.content.startswith((*_ZIP, workbooks.OLD_EXCEL)):
        sheets = workbooks.read_workbook(source, options.sheet, findings)
    else:
        sheets = iter([read_text(source.name, decode(source, options.encoding, findings))])
    for sheet in sheets:
        yield sheet.cropped(options.cells) if options.cells else sheet
