"""In a large project, rows that are long finished leave Visits. Their pages keep them, and files still reach them.

Every edit checks all rows, so an office with a thousand one-off visits a week would otherwise grow slower each week.
"""

from collections import defaultdict
from dataclasses import replace
from datetime import date, timedelta

from core.model.diary.project import Project
from core.model.wanted.visit import Status

MOST_ROWS = 3000  # up to so many, nothing is filed away
KEPT_FOR = timedelta(14)


def with_old_rows_filed(project: Project, today: date) -> Project:
    """Not those that a link names, or from which a site's next regular visit is counted."""
    problem, diary, filed = project.problem, project.diary, defaultdict(set)
    if len(problem.visits) <= MOST_ROWS:
        return project
    gone = set()
    for row in (row for row in problem.visits if row.status in (Status.DONE, Status.CANCELLED)):
        days, site = diary.days_of(key := diary.key_of(row.id)), problem.site[row.site]
        is_needed = row.id in problem.links_of or site.visits_per_month or site.visits_per_year
        if days and days[-1] < today - KEPT_FOR and not is_needed:
            page = diary.page(days[0])
            if page.is_history and page.visits.get(key) == row:
                filed[days[0]].add(key)
                gone.add(row.id)
    if not gone:
        return project
    pages = {day: replace(page, filed=page.filed | filed[day]) for day, page in diary.pages(filed)}
    kept = tuple(row for row in problem.visits if row.id not in gone)
    return replace(project, problem=replace(problem, visits=kept), diary=diary.with_pages(pages))
