"""Read the plans of formats up to 0007, each stored under its first day, and write them into the diary."""

from collections import defaultdict
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from sqlalchemy import Connection
from sqlmodel import Session, delete

from core.actions.adopting import with_earlier_plans
from core.model.clock import days_from
from core.model.diary.handed_out import GivenEvent, by_day
from core.model.planning.plan import Plan, Unplanned
from core.model.reasons.reason import stated
from storage.project.pages import adapter
from storage.project.rows import Events, read_project, rows_of, write_changes
from storage.project.tables import HandedOut, ItineraryRow, PlanRow

_BASELINES = "yardsticks"  # their key in a plan's summary


def write_into_the_diary(connection: Connection) -> list[str]:
    """Within the transaction of the upgrade. Returns what the user should know."""
    with Session(connection) as session:
        before, (plans, published) = read_project(session), _plans(session)
        project, notes = with_earlier_plans(before, plans, published)
        given = defaultdict[date, list[GivenEvent]](list)
        for row in sorted(rows_of(session, HandedOut), key=lambda row: row["key"]):
            first = date.fromisoformat(row["key"])
            length = plans[first].days if first in plans else before.problem.settings.days
            days = days_from(first, first + timedelta(length - 1))
            for day, events in by_day(adapter(Events).validate_python(row["events"]), days).items():
                given[day] += events.value
        latest = {day: by_day({e.uid: e for e in events}.values(), [day])[day] for day, events in given.items()}
        write_changes(session, before, replace(project, handed_out={**project.handed_out, **latest}))
        for table in (PlanRow, ItineraryRow, HandedOut):
            session.connection().execute(delete(table))
    return notes


def _plans(session: Session) -> tuple[dict[date, Plan], dict[date, Plan]]:
    """Those being worked on, and those that were published."""
    steps: dict[str, dict[str, Any]] = defaultdict(dict)
    for row in rows_of(session, ItineraryRow):
        steps[row["plan"]][row["employee"]] = row["steps"]
    plans: dict[bool, dict[date, Plan]] = {False: {}, True: {}}
    for row in rows_of(session, PlanRow):
        itineraries = [{"employee": name, "steps": steps[row["key"]][name]} for name in row["summary"]["employees"]]
        whole = row["summary"] | {"itineraries": itineraries, "baselines": row["summary"].get(_BASELINES)}
        left = tuple(Unplanned(each["visit"], stated(each["reason"])) for each in whole.pop("unplanned", ()))
        plan = replace(adapter(Plan).validate_python(whole), unplanned=left)
        plans[row["is_published"]][plan.first_day] = plan
    return plans[False], plans[True]
