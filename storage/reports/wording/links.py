"""Links that a phone opens: to ring a number, and to navigate."""

import re
from collections.abc import Sequence
from urllib.parse import quote, urlencode

from core.model.wanted.site import Precision, Site

_MODES = {"car": "driving", "bike": "bicycling", "walk": "walking", "transit": "transit"}
MOST_STOPS_IN_A_LINK = 10


def phone_link(phone: str) -> str:
    """Of the first number in the text. It is empty if there is none."""
    found = re.search(r"\+?\(?\d[\d\s().-]{3,}", phone.replace("(0)", ""))
    return f"tel:{re.sub(r'[^0-9+]', '', found[0])}" if found else ""


def place_of(site: Site) -> str:
    """The address, where the coordinates are only those of a town or a postcode."""
    is_exact = site.located_by in (Precision.GIVEN, Precision.ADDRESS, Precision.INTERPOLATED)
    return (
        f"{site.point[0]:.6f},{site.point[1]:.6f}"
        if site.point and (is_exact or not site.address)
        else site.full_address
    )


def route_link(sites: Sequence[Site], transport: str) -> str:
    """From where the phone is, through these sites. It is empty if none has a place."""
    places = [place.replace("|", " ") for site in sites if (place := place_of(site))]
    if not places:
        return ""
    query = {"api": "1", "destination": places[-1], "waypoints": "|".join(places[:-1]), "travelmode": _MODES[transport]}
    return "https://www.google.com/maps/dir/?" + urlencode({k: v for k, v in query.items() if v}, quote_via=quote)
