"""One page on where a season stands."""

from dataclasses import replace

from assessment.standing import standing
from fishdb.errors import FishdbError
from reports.document import Block, Cover, Document, Heading, Paragraph
from reports.documents.gathered import figures
from reports.figures.projection import projection as projection_figure
from reports.formatting import long_day
from reports.selection import Selection, stock_name
from reports.tables import season
from reports.tables.projection import in_words, outlook_of, projection, season_year


def in_season(selection: Selection) -> Document:
    assessment, outlook = selection.assessment, outlook_of(selection)
    stock = assessment.stock
    if outlook is None:
        raise FishdbError(f"{stock} has no daily counts in {season_year(selection)} to report on.")
    date = outlook.date
    dated = replace(selection, as_of=date)
    title = f"{stock_name(stock)}: the season to {long_day(date)} {date.year}"
    blocks: list[Block] = [Heading(title, 3)]
    if (found := standing(assessment, date.year, date)).value is not None:
        blocks.append(Paragraph(season.in_words(found)))
    if figure := projection_figure(dated):
        # The table's note carries the caveats.
        blocks.insert(1, Paragraph(in_words(replace(outlook, caveats=()))))
        blocks += [*projection(dated).printed, replace(figure, name="projection-by-day", height=4)]
    else:
        blocks.append(Paragraph(in_words(outlook)))
        blocks += figures(dated.during(range(date.year, date.year + 1)), "daily-counts")
    return Document(Cover(title), blocks, simulated=stock.simulated, bare=True)
