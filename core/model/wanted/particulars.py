"""What an itinerary says of a visit, besides who goes and when."""

from dataclasses import dataclass, field

from core.model.wanted.extras import Extras
from core.model.wanted.settings import Settings
from core.model.wanted.site import Point, Precision, Site
from core.model.wanted.visit import Visit
from core.model.words import folded


@dataclass(frozen=True, slots=True)
class Particulars:
    site: str = field(default="", compare=False)  # a new name alone is a correction, and no news
    address: str = ""
    point: Point | None = None  # only if it was given, since one that is looked up follows the address
    contact: str = ""
    phone: str = ""
    notes: str = ""
    site_notes: str = ""
    own_columns: Extras = ()
    type: str = field(default="", compare=False)  # likewise a name, by which a visit that is gone is still known


def particulars_of(visit: Visit, site: Site, settings: Settings) -> Particulars:
    point = site.point if site.located_by is Precision.GIVEN else None
    columns = ticked((*visit.extras, *site.extras), settings)
    return Particulars(
        site.name, site.full_address, point, site.contact, site.phone, visit.notes, site.notes, columns, visit.type
    )


def ticked(columns: Extras, settings: Settings) -> Extras:
    """Those of the office's own columns that are printed."""
    printed = set(map(folded, settings.printed_columns))
    return tuple(
        (heading, text) for heading, text in dict.fromkeys(columns if printed else ()) if folded(heading) in printed
    )
