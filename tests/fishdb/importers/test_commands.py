import io

import pytest
from django.core.management import call_command

from fishdb.errors import FishdbError
from tests.fishdb.importers.helpers import days

pytestmark = pytest.mark.django_db
STOCK = ("--stock", "clear-coho", "--create")


def run(*arguments):
    out = io.StringIO()
    call_command(*map(str, arguments), stdout=out, stderr=out)
    return [" ".join(line.split()) for line in out.getvalue().splitlines()]


def test_preview_import_export_and_undo(tmp_path):
    files = [tmp_path / "a.csv", tmp_path / "b.csv"]
    files[0].write_text("date,tally,crew\n2018-06-13,1200,AB\n")
    files[1].write_text("date,tally,crew,gauge\n2018-06-14,7,AB,3\n")
    arguments = ("import", "counts", *files, *STOCK, "--map", "tally=count")
    assert run(*arguments, "--dry-run")[:4] == [
        "note: Columns not used: crew, gauge.",
        "Year New Changed Unchanged Total",
        "Clear coho: Weir",
        "2018 2 0 0 1,207",
    ]
    assert days() == {}
    number = run(*arguments)[-1].split()[-1]
    run("export", "counts", "--out", tmp_path / "out.xlsx")
    assert run("import", "counts", tmp_path / "out.xlsx")[-1] == "Nothing is new."
    assert "Daily counts: 2 new." in " ".join(run("undo"))
    run("undo", number)
    assert days() == {}


def test_a_long_preview_has_a_line_for_each_subject(tmp_path):
    rows = (f"{year},10,1\n" for year in range(1950, 2000))
    (path := tmp_path / "a.csv").write_text("".join(("year,escapement,harvest\n", *rows)))
    assert "1950-1999 50 0 0 500 Clear coho: escapement" in run("import", "run-table", path, *STOCK)


def test_errors_end_the_command(tmp_path):
    with pytest.raises(FishdbError, match="Cannot read"):
        run("import", "counts", tmp_path / "a.csv")
    (tmp_path / "a.csv").write_text("date,count\n2018-06-13,x\n")
    with pytest.raises(FishdbError, match="Nothing was imported: 1 error"):
        run("import", "counts", tmp_path / "a.csv", *STOCK)
