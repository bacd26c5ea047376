"""Pages that bring files in, take imports back, and give records out."""

from fishdb.access.permissions import viewing
from fishdb.admin.importing import access, exports, log, upload
from fishdb.admin.importing.oversize import refuses_oversize
from fishdb.importers.kinds import KINDS
from fishdb.site.admin_site import PAGES, Page

__all__ = ["log"]

_STOCK_FILTERS = {"stock__id__exact": "stock", "site__stock__id__exact": "stock"}
_LISTS = tuple(access.KIND_OF_MODEL)

PAGES.extend(
    [
        Page(
            "upload",
            "Import files",
            log.ImportAdmin.subject,
            upload.upload_view,
            (access.MAY_IMPORT,),
            lists=_LISTS,
            filters=_STOCK_FILTERS,
            link_title="Import",
            preset=access.kind_of_list,
            outermost=refuses_oversize,
        ),
        Page(
            "exports",
            "Templates and exports",
            log.ImportAdmin.subject,
            exports.exports_view,
            tuple(name for kind in KINDS.values() for name in viewing(kind.model)),
            lists=_LISTS,
            filters=_STOCK_FILTERS,
            link_title="Export",
            preset=access.kind_of_list,
        ),
    ]
)
