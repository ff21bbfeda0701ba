"""A stress test, to export or print."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from core.model.words import listed
from core.planners.what_if import Level, StressResult
from storage.formats.report import Report
from storage.formats.table import Table, VisitCell


class StressReport(Report):
    title = "Stress test"

    def __init__(self, result: StressResult, levels: Sequence[Level] = ()) -> None:
        self.result, self.levels = result, levels
        self.distribution = dict(sorted(Counter(result.successes.tolist()).items()))

    def as_json(self) -> dict[str, Any]:
        successes = self.result.successes
        spread = {f"percentile_{p}": int(np.percentile(successes, p)) for p in (5, 50, 95)}
        return {
            "format": 1,
            "replays": len(successes),
            "planned": self.result.checked.figures.planned,
            "successes": {"mean": round(float(successes.mean()), 2), **spread, "distribution": self.distribution},
            "fragile": {visit: round(rate, 3) for visit, rate in self.result.fragile.items()},
            "protection": [
                dict(zip(("level", "planned", "succeed", "cost"), row, strict=True)) for row in self.protection().rows
            ],
        }

    def fragile(self) -> Table:
        result, plan, rows = self.result, self.result.checked.plan, []
        for visit, rate in result.fragile.items():
            when, why = (
                plan.attendance[visit][0][1].start,
                "Skills" if result.for_skills[visit] > result.for_time[visit] else "Time",
            )
            fragile = result.checked.problem.visit[visit]
            row = [VisitCell.of(fragile), round(100 * rate), why, when.replace(tzinfo=None, second=0)]
            rows.append([*row, listed(plan.team(visit)), fragile.site])
        return Table("Fragile visits", ["Visit", "Fails %", "For want of", "When", "Who", "Site"], rows)

    def protection(self) -> Table:
        rows = [
            [level.name, level.checked.figures.planned, round(level.survivors, 1), round(level.checked.plan.cost.total)]
            for level in self.levels
        ]
        return Table("Protection", ["Protection", "Planned", "Succeed", "Cost"], rows)

    def tables(self) -> list[Table]:
        spread = Table("Distribution", ["Visits that succeed", "Replays"], list(self.distribution.items()))
        return [self.fragile(), spread, *([self.protection()] if self.levels else [])]
