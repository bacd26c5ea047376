"""Pages on which many records are typed at once, as in a spreadsheet."""

from fishdb.admin.grids import views
from fishdb.admin.grids.long_forms import accepts_long_forms
from fishdb.models import DailyCount, Fish, SampleTally, Season, Site
from fishdb.site.admin_site import PAGES, Page

PAGES.extend(
    [
        Page(
            "season_grid",
            "Enter a season's counts",
            "Counts",
            views.season_view,
            ("fishdb.add_dailycount", "fishdb.change_dailycount"),
            lists=(DailyCount, Season, Site),
            filters={"site__id__exact": "site", "year": "year"},
            outermost=accepts_long_forms,
        ),
        Page(
            "sample_grid",
            "Enter a day's sample",
            "Samples",
            views.sample_view,
            ("fishdb.add_fish", "fishdb.change_fish"),
            lists=(Fish, SampleTally),
            filters={"stock__id__exact": "stock", "fishery__id__exact": "fishery"},
            outermost=accepts_long_forms,
        ),
    ]
)
