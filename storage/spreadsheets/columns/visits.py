"""The columns of Visits, Visit types and Links."""

from dataclasses import replace

from core.model.wanted.visit import Link, LinkKind, Status, Visit
from core.model.wanted.visit_type import VisitType
from storage.spreadsheets.columns.shared import (
    A_SITE,
    A_VISIT,
    LENGTH_WORDS,
    PERSON_WORDS,
    PLACE_WORDS,
    SKILL_WORDS,
    SOME_EMPLOYEES,
)
from storage.spreadsheets.sheet import Column, Sheet
from storage.spreadsheets.values.dates import DATE, FROM_MOMENT
from storage.spreadsheets.values.lists import NEEDS, OPENINGS
from storage.spreadsheets.values.numbers import AMOUNT, number
from storage.spreadsheets.values.repeats import REPEAT
from storage.spreadsheets.values.times import CLOCK, MINUTES
from storage.spreadsheets.values.when import ACTUAL_TIME
from storage.spreadsheets.values.words import NAME, PRIORITY, TEXT, YES_NO, choice_of, name_of

_TYPE_WORDS = (
    "visit type,job type,call type,work type,service type,appointment type,work order type,order type,task type,"
    "engagement type,inspection type,"
    "session type,activity type,booking type,care type,type of visit,type of job,type of call,type of work,"
    "type of service,type name,work type name,job type name,service name,call name,service,call,activity,job,task,"
    "auftragsart,einsatzart,leistungsart,leistung,type d'intervention,type de visite,prestation"
)

VISITS = Sheet(
    "Visits",
    "visits",
    Visit,
    "visit",
    "demand,jobs,work orders,orders,tasks,appointments,calls,bookings,requests",
    required=("site",),
    columns=(
        Column(
            "Visit",
            "id",
            NAME,
            "The id by which a later import updates the row. If it is empty, it is made from the site and the date.",
            "visit id,id,job,job id,job no,job number,visit no,work order,order,order id,order no,order "
            "number,task,ticket,reference,ref",
            True,
        ),
        Column("Site", "site", A_SITE, "Where the visit is.", PLACE_WORDS, True),
        Column(
            "Type",
            "type",
            name_of("visit_types"),
            "What people call the visit, such as Morning call. If it is in Visit types, it fills the empty cells.",
            _TYPE_WORDS,
        ),
        Column(
            "Duration",
            "duration",
            MINUTES,
            "Minutes. A visit longer than a day continues on the next working days.",
            LENGTH_WORDS,
            True,
        ),
        Column(
            "Needs",
            "needs",
            NEEDS,
            "The skills needed, such as Gas:2; Wiring. One person may bring both of those. 2x Gas needs two "
            "people who each have Gas.",
            SKILL_WORDS,
            True,
        ),
        Column(
            "People",
            "people",
            number(1, is_whole=True),
            "How many people attend together. If it is empty, as many as Needs and Employee ask for.",
            "team size,crew size,number of people,persons,headcount",
        ),
        Column(
            "Priority",
            "priority",
            PRIORITY,
            "1 is the most important. High, normal and low are 1, 2 and 3.",
            "prio,urgency,importance",
            True,
        ),
        Column(
            "Date",
            "date",
            DATE,
            "The visit must be on this day.",
            "day,visit date,job date,appointment date,fixed date",
            True,
        ),
        Column(
            "Earliest date",
            "earliest_date",
            DATE,
            "The first day allowed.",
            "not before,from date,date from,start date",
        ),
        Column(
            "Latest date", "latest_date", DATE, "The last day allowed.", "deadline,not after,to date,date to,end date"
        ),
        Column(
            "Due date",
            "due_date",
            DATE,
            "The best day for the visit. Each day before or after it has a cost, which is given in Settings.",
            "due,target date,due on",
        ),
        Column(
            "Earliest start",
            "earliest_start",
            CLOCK,
            "The visit starts no earlier.",
            "window start,earliest time,time from,from,earliest,window from,start time",
            True,
        ),
        Column(
            "Latest start",
            "latest_start",
            CLOCK,
            "The visit starts no later.",
            "window end,latest time,time to,to,latest,window to",
            True,
        ),
        Column(
            "May be late",
            "may_be_late",
            YES_NO,
            "With yes, the visit may start after its Latest start, at the cost for lateness in Settings.",
            "late allowed,soft window,can be late",
        ),
        Column(
            "Employee",
            "employees",
            SOME_EMPLOYEES,
            "Who must do the visit, alone or with others.",
            f"fixed employee,assigned to,employees,{PERSON_WORDS}",
            True,
        ),
        Column("Load", "load", AMOUNT, "Counts against the employee's Capacity.", "weight,volume"),
        Column(
            "Notes",
            "notes",
            TEXT,
            "Printed on itineraries.",
            "visit notes,note,comments,comment,description,remarks,instructions",
            True,
        ),
        Column(
            "Outcome",
            "status",
            choice_of(Status, completed=Status.DONE, canceled=Status.CANCELLED),
            "A visit that is done or missed stays on its day. A missed one is open again once it has a new date.",
            "visit status",
        ),
        Column(
            "Windows",
            "windows",
            OPENINGS,
            "Several spans in which it may start, such as Mon 09:00-11:00; Wed 14:00-15:00.",
        ),
        Column(
            "Repeat",
            "repeat",
            REPEAT,
            "Makes it a series: daily; Mon, Wed, Fri; every 2 weeks on Tue; first Mon of the month; or, on "
            "days that Fieldweek chooses, 3 per week or every 6 weeks.",
            "repeats,recurrence",
        ),
        Column("Repeat from", "repeat_from", DATE, "The series' first day. Its weeks are counted from here."),
        Column("Repeat until", "repeat_until", DATE, "Its last day. If it is empty, the series goes on."),
        Column(
            "Min days apart",
            "min_days_apart",
            number(0, 366, is_whole=True),
            "Between the visits of a series. If it is empty, no two are on one day.",
        ),
        Column(
            "Visit series",
            "series",
            NAME,
            "Visits with the same word here are on different days. Number of visits fills this in.",
        ),
        Column(
            "Actual start", "actual_start", ACTUAL_TIME, "When it really began.", "actual start time,actual arrival"
        ),
        Column("Actual end", "actual_end", ACTUAL_TIME, "When it really ended.", "actual end time,actual finish"),
        Column(
            "Told from",
            "told_from",
            FROM_MOMENT,
            "The customer was told that it starts from this date and time on. The notices fill this in.",
        ),
        Column("Told until", "told_until", FROM_MOMENT, "The end of that window. Planning keeps the window if it can."),
        Column(
            "Told employee",
            "told_employees",
            SOME_EMPLOYEES,
            "Who the customer was told would come. If it is empty, those of the published plan.",
        ),
        Column("Actual date", "actual_date", DATE, "The day on which it really was. If it is empty, the planned day."),
        Column(
            "Actual employee", "actual_employees", SOME_EMPLOYEES, "Who really came. If it is empty, those planned."
        ),
        Column("Actual last day", "actual_end_date", DATE, "The day on which it really ended, if it took several."),
    ),
)


def _of_a_type(field: str, meaning: str) -> Column:
    return replace(VISITS.column[field], help=meaning, is_common=True)


VISIT_TYPES = Sheet(
    "Visit types",
    "visit_types",
    VisitType,
    "visit type",
    "job types,call types,work types,service types,appointment types,work order types,order types,task types,"
    "engagement types,inspection types,"
    "session types,activity types,care types,types,services,activities,service list,service catalog,"
    "service catalogue,auftragsarten,einsatzarten,leistungen,prestations",
    required=("name",),
    columns=(
        Column(
            "Type",
            "name",
            NAME,
            "Such as Morning call or Boiler service.",
            f"{_TYPE_WORDS},name,code,description",
            True,
        ),
        _of_a_type("duration", "Minutes."),
        _of_a_type("needs", "The skills needed, such as Gas:2; Wiring."),
        _of_a_type("people", "How many people attend together."),
        _of_a_type("priority", "1 is the most important."),
        _of_a_type("earliest_start", "Its visits start no earlier."),
        _of_a_type("latest_start", "Its visits start no later."),
    ),
)

LINKS = Sheet(
    "Links",
    "links",
    Link,
    "link",
    "dependencies,linked visits",
    required=("first", "second", "kind"),
    columns=(
        Column("First", "first", A_VISIT, "A visit.", "first visit,visit 1,predecessor", True),
        Column(
            "Second",
            "second",
            A_VISIT,
            "The other visit. It is planned only if First is. With together and overlap, both are planned or neither.",
            "second visit,visit 2,successor",
            True,
        ),
        Column(
            "Kind",
            "kind",
            choice_of(LinkKind, after=LinkKind.AFTER_END, simultaneous=LinkKind.TOGETHER, same_start=LinkKind.TOGETHER),
            "Together: the same start. Overlap: both under way at once. After start, after end: Second "
            "starts after First starts or ends.",
            "type,link,link type,relation",
            True,
        ),
        Column(
            "Min gap",
            "min_gap",
            MINUTES,
            "For after start and after end: the fewest minutes until Second starts.",
            "minimum gap,min lag",
            True,
        ),
        Column(
            "Max gap",
            "max_gap",
            MINUTES,
            "The most minutes until Second starts. If it is empty, there is no limit.",
            "maximum gap,max lag",
            True,
        ),
        Column(
            "Same employee",
            "same_employee",
            YES_NO,
            "Yes: someone attends both. No: nobody does. If it is empty, it does not matter.",
            "same person,same technician",
            True,
        ),
    ),
)
