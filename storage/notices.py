"""The licences of Fieldweek and of all that comes with it, in each package's own words."""

import re
from collections.abc import Iterable
from contextlib import suppress
from importlib.metadata import Distribution, PackageNotFoundError, distribution
from typing import NamedTuple

from resources import FOLDER, MANUAL

BUNDLED = FOLDER / "notices.txt"  # the installer has one, with those of its Python
_IS_NOTICE = re.compile(r"LICEN[CS]E|COPYING|NOTICE", re.IGNORECASE)
_QT = (
    "Qt and PySide6 are used under the GNU Lesser General Public License, version 3, whose text is under basemap-data "
    "below. They are separate libraries that you may replace. Their source is at https://download.qt.io."
)
_DATA = (
    "The traffic of airports: OpenTravelData (github.com/opentraveldata), CC BY-SA 3.0. "
    "Towns, and a part of the ZIP codes: GeoNames (geonames.org), CC BY 4.0. Coasts and borders: GSHHG, LGPL 3. Time "
    "zones and street maps: \N{COPYRIGHT SIGN} OpenStreetMap contributors, ODbL. Icons: Material Design "
    "Icons, Apache 2.0."
)


class Notice(NamedTuple):
    name: str
    version: str
    licence: str
    texts: tuple[str, ...]


def notice_of(package: Distribution) -> Notice:
    about = package.metadata
    named = [line.rpartition(" :: ")[2] for line in about.get_all("Classifier", []) if line.startswith("License")]
    stated = [*about.get_all("License-Expression", []), *about.get_all("License", []), *named]
    licence = next((text for text in stated if "\n" not in text.strip()), "See below")
    files = [
        file
        for file in package.files or ()
        if (_IS_NOTICE.search(file.name) or "licenses" in file.parts) and file.suffix not in (".py", ".pyc")
    ]
    texts = (file.read_binary().decode(errors="replace") for file in files if file.locate().exists())  # type: ignore[attr-defined]
    return Notice(about["Name"], package.version, licence, tuple(dict.fromkeys(texts)))


def notices_text(notices: Iterable[Notice]) -> str:
    in_order = sorted(notices, key=lambda notice: notice.name.casefold())
    heads = [f"{notice.name} {notice.version}: {notice.licence}" for notice in in_order]
    parts = [(MANUAL / "LICENSE").read_text(), _DATA, _QT, "These come with Fieldweek:", "\n".join(heads)]
    for head, notice in zip(heads, in_order, strict=True):
        parts += [f"{'=' * 40}\n{head}", *notice.texts] if notice.texts else []
    return "\n\n".join(part.replace("\r\n", "\n").strip() for part in parts) + "\n"


def all_notices() -> str:
    if BUNDLED.exists():
        return BUNDLED.read_text(encoding="utf-8-sig")
    found: dict[str, Notice] = {}
    waiting = ["fieldweek"]
    while waiting:
        with suppress(PackageNotFoundError):  # one that is for another system
            package = distribution(waiting.pop())
            if package.name not in found:
                found[package.name] = notice_of(package)
                waiting += [re.split(r"[^\w.-]", line)[0] for line in package.requires or () if "extra" not in line]
    return notices_text(notice for name, notice in found.items() if name != "fieldweek")
