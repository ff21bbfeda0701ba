"""Invented street maps: a small town with a river, a one-way street and an island, and a region of any size."""

from xml.sax.saxutils import quoteattr

import pytest

from core.streets.preparation import routing_version

SOUTH, WEST = 50.0, 10.0
needs_routing = pytest.mark.skipif(not routing_version(), reason="Road times need Python 3.12 or later.")


def point(east, north):
    """So many metres from the town's south-west corner."""
    return round(SOUTH + north / 111_200, 7), round(WEST + east / 71_480, 7)


class Drawing:
    def __init__(self):
        self.ids, self.nodes, self.ways = {}, [], []

    def node(self, place, /, **tags):
        if tags or place not in self.ids:
            number, (latitude, longitude) = len(self.nodes) + 1, point(*place)
            self.nodes.append(
                f'<node id="{number}" version="1" lat="{latitude}" lon="{longitude}">{_tags(tags)}</node>'
            )
            if tags:
                return number
            self.ids[place] = number
        return self.ids[place]

    def way(self, places, **tags):
        nodes = "".join(f'<nd ref="{self.node(place)}"/>' for place in places)
        self.ways.append(f'<way id="{len(self.ways) + 1}" version="1">{nodes}{_tags(tags)}</way>')

    def street(self, name, *places, highway="residential", **tags):
        self.way(places, highway=highway, name=name, **tags)

    def house(self, place, street, number, city="", postcode=""):
        self.node(place, addr_street=street, addr_housenumber=number, addr_city=city, addr_postcode=postcode)

    def write(self, path):
        path.write_text("\n".join(['<osm version="0.6">', *self.nodes, *self.ways, "</osm>"]), encoding="utf-8")
        return path


def _tags(tags):
    return "".join(f'<tag k="{k.replace("_", ":")}" v={quoteattr(str(v))}/>' for k, v in tags.items() if v != "")


def small_town(path):
    """Aldermoor lies on both banks, with its only bridge 2 km to the north. Brackenby is 6 km to the east."""
    town = Drawing()
    town.way([(1100, -1500), (1100, 3000)], waterway="river")
    town.street("Mill Street", *((east, 0) for east in range(0, 1001, 200)))
    town.street("North Quay Road", *((1000, north) for north in range(0, 2001, 200)))
    town.street("Bridge Road", (1000, 2000), (1200, 2000), highway="tertiary", bridge="yes")
    town.street("Saint Anne's Avenue", *((1200, north) for north in range(2000, -1, -200)))
    town.street("Weavers Lane", (0, 0), (0, 200), (0, 400), (0, 600), oneway="yes")
    town.street("Hügelstraße", (0, 600), (500, 600), (1000, 600))
    town.street("Brackenby Road", (1200, 0), (4000, 0), (6000, 0), highway="secondary")
    town.street("Mill Street", (6000, 0), (6000, 200), (6000, 400))
    town.street("5th Street", (6000, 400), (6400, 400))
    town.street("Rue de l'Église", (6000, 200), (6400, 200))
    town.street("Ferry Walk", (300, -1200), (600, -1200))
    town.way([(1000, 0), (1200, 0)], highway="footway", bridge="yes")
    town.way([(100, -1400), (800, -1400), (800, -800), (100, -800), (100, -1400)], natural="water")
    town.node((600, 300), place="town", name="Aldermoor")
    town.node((6100, 300), place="village", name="Brackenby")
    for number in (2, 4, 10, 20):
        town.house((number * 45, 15), "Mill Street", number, "Aldermoor", "AB1 2CD")
    town.house((300, -15), "Mill Street", 7)
    town.house((500, -15), "Mill Street", "11-13")
    town.house((6015, 100), "Mill Street", 2, "Brackenby", "AB9 9ZZ")
    town.house((6015, 300), "Mill Street", 8)
    town.house((985, 200), "North Quay Road", 3, "Aldermoor")
    town.house((1215, 200), "Saint Anne's Avenue", 1, "Aldermoor")
    town.house((-15, 100), "Weavers Lane", 1, "Aldermoor")
    town.house((-15, 500), "Weavers Lane", 9, "Aldermoor")
    town.house((6200, 415), "5th Street", 12, "Brackenby")
    town.house((6200, 215), "Rue de l'Église", "4bis", "Brackenby")
    town.house((450, -1190), "Ferry Walk", 1, "Aldermoor")
    outline = [(490, 610), (510, 610), (510, 630), (490, 630), (490, 610)]
    town.way(outline, building="yes", addr_street="Hügelstraße", addr_housenumber="5a")
    return town.write(path)


def grid_region(path, blocks, corners=1):
    """Square blocks of 200 m with two houses each, and so many nodes to a block's side. It has rivers to cross."""
    region, step = Drawing(), 200 // corners
    for n in range(blocks + 1):
        kind = "primary" if n % 20 == 0 else "tertiary" if n % 5 == 0 else "residential"
        for first in range(0, blocks, 5):
            along = range(first * 200, min(blocks, first + 5) * 200 + 1, step)
            is_river = first % 40 == 15 and n % 20
            region.street(
                f"{street_name(n)} Street", *((x, n * 200) for x in along[: -1 if is_river else None]), highway=kind
            )
            region.street(f"{street_name(n)} Avenue", *((n * 200, y) for y in along), highway=kind)
        for block in range(blocks):
            for side in (1, 2):
                region.house(
                    (block * 200 + 60 * side, n * 200 + 12), f"{street_name(n)} Street", 2 * block + side, "Gridley"
                )
    return region.write(path)


def street_name(n):
    return "".join(
        ("Bar", "Cole", "Dun", "Fen", "Gil", "Hol", "Kirk", "Lin", "Mar", "Nor")[int(d)] for d in f"{n:02}"
    ).capitalize()
