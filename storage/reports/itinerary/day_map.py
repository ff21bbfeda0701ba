"""A small map of one day with its stops numbered, as an SVG picture that prints well in grey."""

import base64
import html
from collections.abc import Iterator

import numpy as np

from core.model.wanted.site import Point
from core.planners.preparing import ready_features, ready_router
from core.streets.drawing import CREDIT, Sheet
from core.streets.features import LineKind, Points
from storage.reports.wording.schedule import Entry, Schedule

WIDTH, HEIGHT = 660, 250
_SHARPNESS = 3  # pixels of the picture to one of the page
_WATER = "#cfe2f3"
_STYLES = {
    LineKind.LAKE: f'fill="{_WATER}"',
    LineKind.ISLAND: 'fill="white"',
    LineKind.SHORE_OR_RIVER: 'fill="none" stroke="#9dc3e6"',
    LineKind.PATH: 'fill="none" stroke="#e0e0e0" stroke-width="0.5"',
    LineKind.STREET: 'fill="none" stroke="#d0d0d0" stroke-width="0.7"',
    LineKind.ROAD: 'fill="none" stroke="#bcbcbc" stroke-width="1.1"',
    LineKind.MAIN_ROAD: 'fill="none" stroke="#a8a8a8" stroke-width="1.7"',
}
_APART = 15  # pixels between the middles of two numbers


class DayMaps:
    def __init__(self, schedule: Schedule) -> None:
        self._problem, self._features = schedule.problem, ready_features(schedule.problem)

    def image(self, entries: list[Entry]) -> str:
        """An img element. It is empty for a day without a located visit."""
        visits = enumerate((entry for entry in entries if entry.visit), 1)
        stops = [(number, entry.site.point) for number, entry in visits if entry.site and entry.site.point]
        if not stops:
            return ""
        courses = list(self._courses(entries))
        sheet = Sheet.around(np.vstack([[point for _, point in stops], *courses]), WIDTH, HEIGHT)
        parts = [
            f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white" stroke="#808080"/>',
            *self._streets(sheet),
            *(f'<path d="{_path(sheet.pixels(c))}" fill="none" stroke="#1b3f8f" stroke-width="1.8"/>' for c in courses),
            *(
                _square(sheet.pixels(course[n:][:1])[0])
                for course, n in zip(courses[:1] + courses[-1:], (0, -1), strict=False)
            ),
            *_numbers(sheet, stops),
        ]
        svg = (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH * _SHARPNESS}" height="{HEIGHT * _SHARPNESS}" '
            f'viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" stroke-linejoin="round">{"".join(parts)}</svg>'
        )
        data = base64.b64encode(svg.encode()).decode()
        return f'<img width="{WIDTH}" height="{HEIGHT}" alt="A map of the day" src="data:image/svg+xml;base64,{data}">'

    def _courses(self, entries: list[Entry]) -> Iterator[Points]:
        router = ready_router(self._problem, entries[0].employee.transport)
        for entry in entries:
            if entry.leg and not entry.leg.flight:
                a, b = (self._problem.site[name].point for name in (entry.step.origin, entry.step.destination))
                if a and b:
                    yield router.course(a, b) if router and not entry.leg.is_estimate else np.array([a, b])

    def _streets(self, sheet: Sheet) -> Iterator[str]:
        if not self._features:
            return
        for kind, xy, is_joined in sheet.layers(self._features):
            yield f'<path d="{_path(xy, is_joined)}" {_STYLES[kind]}/>'
        for name in sheet.labels(self._features):
            place = f"translate({name.x:.1f} {name.y:.1f}) rotate({name.degrees:.0f})"
            words = html.escape("".join(filter(str.isprintable, name.text)))
            yield f'<text transform="{place}" y="-2" font-size="8" text-anchor="middle" fill="#505050">{words}</text>'
        yield f'<text x="{WIDTH - 4}" y="{HEIGHT - 4}" font-size="8" text-anchor="end">{CREDIT}</text>'


def _path(xy: Points, is_joined: np.ndarray | None = None) -> str:
    follows = [False, *([True] * len(xy) if is_joined is None else is_joined.tolist())]
    return "".join(f"{'L' if on else 'M'}{x:.1f} {y:.1f}" for (x, y), on in zip(xy.tolist(), follows, strict=False))


def _square(xy: Points) -> str:
    return f'<rect x="{xy[0] - 4:.1f}" y="{xy[1] - 4:.1f}" width="8" height="8" fill="black"/>'


def _numbers(sheet: Sheet, stops: list[tuple[int, Point]]) -> Iterator[str]:
    """A number that would cover another moves aside, on a line to its place."""
    taken: list[Points] = []
    angles = np.arange(200) * 2.4
    spiral = 3 * np.sqrt(np.arange(200) * 6)[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])
    for place in sheet.pixels(np.array([point for _, point in stops])):
        options = np.clip(place + spiral, 8, (WIDTH - 8, HEIGHT - 8))
        free = next((o for o in options if all(np.hypot(*(o - t)) >= _APART for t in taken)), place)
        taken.append(free)
        yield f'<path d="{_path(np.array([place, free]))}" stroke="black" stroke-width="0.6"/>'
    for (number, _), (x, y) in zip(stops, taken, strict=True):
        yield f'<circle cx="{x:.1f}" cy="{y:.1f}" r="7" fill="white" stroke="black"/>'
        place_of_number = f'x="{x:.1f}" y="{y + 3.2:.1f}" text-anchor="middle"'
        yield f'<text {place_of_number} font-size="9" font-weight="bold">{number}</text>'
