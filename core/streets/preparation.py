"""Prepare a map in the user's cache, by its content. Each step is a process, and its folder appears whole or not."""

import hashlib
import math
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from importlib import metadata
from pathlib import Path

from core.cache import cache_root
from core.model.wanted.employee import Transport
from core.model.wanted.roads import StreetMap
from core.streets.errors import MapError, StoppedError
from core.streets.features import CUT_FILE, Box, Features, Points

SUFFIXES = ".osm.pbf", ".osm", ".osm.gz", ".osm.bz2"
PROFILES = {Transport.CAR: "car", Transport.BIKE: "bicycle", Transport.WALK: "foot"}
LARGE_BYTES = 20_000_000  # a larger file is cut down to the sites' area
_MARGIN_KM, _LEAST_MARGIN_KM = 30.0, 10.0
# Contraction gives the quickest tables, but on a regular grid of streets it can take many minutes. After so many
# seconds, and so many times what the extraction took, OSRM's other algorithm takes over.
_LEAST_PATIENCE, _PATIENCE = 30.0, 10
_WHOLE = "whole"
_ABANDONED_SECONDS = 24 * 3600


@dataclass(frozen=True, slots=True)
class Watch:
    """Hears of each stage and its share done, and says when to stop."""

    report: Callable[[str, float], None] = lambda _stage, _fraction: None
    should_stop: Callable[[], bool] = bool

    def tell(self, stage: str, fraction: float) -> None:
        if self.should_stop():
            raise StoppedError("It was stopped, and nothing has changed.")
        self.report(stage, fraction)


def street_map_at(path: Path) -> StreetMap:
    if not path.name.lower().endswith((*SUFFIXES, ".pbf")):
        raise MapError(f"{path.name}: A map is an OpenStreetMap file whose name ends in {', '.join(SUFFIXES)}.")
    try:
        with path.open("rb") as file:
            return StreetMap(str(path.resolve()), hashlib.file_digest(file, "sha256").hexdigest()[:24])
    except OSError as error:
        raise MapError(f"{path.name}: It cannot be read. {error.strerror}.") from error


def routing_version() -> str:
    """Empty where OSRM is not installed."""
    try:
        return metadata.version("osrm-bindings")
    except metadata.PackageNotFoundError:
        return ""


def prepared_folder(street_map: StreetMap, points: Points) -> Path | None:
    """Where this computer has the map ready for the area of these points."""
    needed = Box.around(points, _LEAST_MARGIN_KM) if len(points) else None
    for folder in _folders(street_map):
        if folder.name == _WHOLE or needed is None or Box(*map(float, folder.name.split("_"))).covers(needed):
            return folder
    return None


def prepare(street_map: StreetMap, points: Points, watch: Watch) -> Path | None:
    """None if this computer has neither the file nor anything made from it."""
    if folder := prepared_folder(street_map, points):
        return folder
    source = Path(street_map.path)
    if not source.is_file() or street_map_at(source).digest != street_map.digest:
        return next(iter(_folders(street_map)), None)
    is_cut = len(points) and source.stat().st_size > LARGE_BYTES
    edges = [f"{edge:.3f}" for edge in Box.around(points, _MARGIN_KM)] if is_cut else []
    folder = _home(street_map) / ("_".join(edges) or _WHOLE)
    with _made_whole(folder, source.name) as draft:
        command: list[str | Path] = [sys.executable, "-Xutf8", "-m", "core.streets.extraction", source, draft, *edges]
        _run(command, source.name, watch, "Reading the map", 0.05)
    return folder


def routing_files(folder: Path, transport: Transport) -> Path:
    return folder / f"{PROFILES[transport]}-{routing_version()}" / "map.osrm"


def prepare_routing(folder: Path, transport: Transport, name: str, watch: Watch) -> Path:
    files, stage = routing_files(folder, transport), f"Preparing the roads for travel by {transport}"
    if not files.parent.exists():
        with _made_whole(files.parent, name) as draft:
            shutil.copyfile(folder / CUT_FILE, draft / CUT_FILE)
            shutil.copytree(
                _packaged(f"{PROFILES[transport]}.lua").parent, draft / "profiles", copy_function=shutil.copyfile
            )
            profile = Path("profiles", f"{PROFILES[transport]}.lua")  # on Windows OSRM opens no path with an accent
            began = time.monotonic()
            _run([_packaged("osrm-extract"), "--profile", profile, CUT_FILE], name, watch, stage, 0.35, draft)
            patience = max(_LEAST_PATIENCE, _PATIENCE * (time.monotonic() - began))
            if not _run([_packaged("osrm-contract"), files.name], name, watch, stage, 0.5, draft, patience):
                (draft / f"{files.name}.hsgr").unlink(missing_ok=True)
                for program in ("osrm-partition", "osrm-customize"):
                    _run([_packaged(program), files.name], name, watch, stage, 0.6, draft)
            (draft / CUT_FILE).unlink()
            shutil.rmtree(draft / "profiles")
    return files


@lru_cache(2)
def features_in(folder: Path) -> Features:
    return Features.load(folder)


def _home(street_map: StreetMap) -> Path:
    return cache_root().absolute() / "maps-1" / "".join(filter(str.isalnum, street_map.digest))


def _folders(street_map: StreetMap) -> list[Path]:
    """The newest first."""
    found = (file.parent for file in _home(street_map).glob("*/features.npz") if file.parent.suffix != ".draft")
    return sorted(found, key=lambda folder: -(folder / "features.npz").stat().st_mtime)


@contextmanager
def _made_whole(folder: Path, name: str) -> Iterator[Path]:
    draft = None
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        for old in folder.parent.glob("*.draft"):  # of a computer that was switched off meanwhile
            if time.time() - old.stat().st_mtime > _ABANDONED_SECONDS:
                shutil.rmtree(old, ignore_errors=True)
        draft = Path(tempfile.mkdtemp(".draft", dir=folder.parent))
        yield draft
        if not folder.exists():  # another window may have been quicker
            draft.rename(folder)
    except OSError as error:
        raise MapError(f"{name}: It cannot be prepared in {cache_root()}. {error.strerror}.") from error
    finally:
        if draft:
            shutil.rmtree(draft, ignore_errors=True)


@lru_cache
def _packaged(name: str) -> Path:
    """A program or a profile of OSRM. Their folders differ between systems."""
    found = [
        Path(str(file.locate()))
        for file in metadata.files("osrm-bindings") or ()
        if file.name in (name, f"{name}.exe") and ".." not in file.parts
    ]
    if not found:
        raise MapError(f"The osrm-bindings package lacks {name}. Install Fieldweek again.")
    return found[0]


def _run(
    command: Sequence[str | Path],
    name: str,
    watch: Watch,
    stage: str,
    fraction: float,
    folder: Path | None = None,
    seconds: float = math.inf,
) -> bool:
    """False if it was ended after so many seconds."""
    deadline = time.monotonic() + seconds
    libraries = [str(_packaged("osrm-extract").parents[1] / "osrm_bindings.libs")] if folder and os.name == "nt" else []
    with tempfile.TemporaryFile() as said:
        with subprocess.Popen(
            command,
            cwd=folder or Path(__file__).parents[2],
            env=os.environ | {"PATH": os.pathsep.join([*libraries, os.environ.get("PATH", "")])},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=said,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        ) as process:
            try:
                while process.poll() is None:
                    watch.tell(stage, fraction)
                    if time.monotonic() > deadline:
                        return False
                    time.sleep(0.05)
            finally:
                process.kill()
        if process.returncode:
            said.seek(0)
            cause = said.read().decode(errors="replace").strip().rpartition("\n")[2]
            if folder or not cause:
                cause = f"It cannot be prepared. The disk or the memory may be full. {cause}".strip()
            raise MapError(f"{name}: {cause}")
    return True
