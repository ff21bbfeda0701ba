"""How long a drive takes in the hours of the Traffic setting.

A car covers its way more slowly while it is in such hours, and at the usual speed before and after. So whoever
leaves later never arrives earlier.
"""

from bisect import bisect_right
from itertools import pairwise

from core.model.clock import DAY
from core.model.planning.problem import Problem


class Traffic:
    def __init__(self, problem: Problem) -> None:
        """`spans` are start, end and factor, as moments. They are in order, and where two overlap the worse holds."""
        days = range(-1, problem.settings.days + 2) if problem.settings.traffic else ()
        given = [
            (day * DAY + rush.starts, day * DAY + rush.ends, 1 + rush.per_cent / 100)
            for day in days
            for rush in problem.settings.traffic
            if rush.weekday == (problem.first_day.weekday() + day) % 7 and rush.per_cent
        ]
        self.spans = [
            (start, end, factor)
            for start, end in pairwise(sorted({edge for span in given for edge in span[:2]}))
            if (factor := max((f for a, b, f in given if a <= start < b), default=0.0))
        ]
        self._ends = [end for _, end, _ in self.spans]

    def delay(self, leaves: int, driving: int) -> int:
        """The seconds that traffic adds to so many seconds of driving on empty roads."""
        time, left = float(leaves), float(driving)
        for n in range(bisect_right(self._ends, leaves), len(self.spans)):
            start, end, factor = self.spans[n]
            if time + left <= start:
                break
            left -= max(0.0, start - time)
            time = max(time, start)
            covered = min(left, (end - time) / factor)
            time, left = time + covered * factor, left - covered
        return int(time + left - leaves - driving + 0.5)
