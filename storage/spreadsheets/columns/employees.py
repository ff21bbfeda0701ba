"""The columns of Employees, Shifts and Time off."""

from core.model.wanted.employee import Employee, TimeOff, Transport
from core.model.wanted.rota import DatedShift
from storage.spreadsheets.columns.shared import (
    A_SITE,
    AN_EMPLOYEE,
    PERSON_WORDS,
    SOME_EMPLOYEES,
)
from storage.spreadsheets.sheet import Column, Sheet
from storage.spreadsheets.values.dates import DATE, FROM_MOMENT, TO_MOMENT
from storage.spreadsheets.values.lists import OPENINGS, SKILLS
from storage.spreadsheets.values.numbers import AMOUNT, COUNT, number
from storage.spreadsheets.values.rotas import WORKS_ON
from storage.spreadsheets.values.times import CLOCK, HOURS, MINUTES
from storage.spreadsheets.values.words import NAME, TEXT, WORDS, YES_NO, choice_of

_TRANSPORT = choice_of(
    Transport,
    drive=Transport.CAR,
    van=Transport.CAR,
    bicycle=Transport.BIKE,
    cycle=Transport.BIKE,
    foot=Transport.WALK,
    walking=Transport.WALK,
    bus=Transport.TRANSIT,
    public_transport=Transport.TRANSIT,
)

EMPLOYEES = Sheet(
    "Employees",
    "employees",
    Employee,
    "employee",
    "staff,people,team,workers,workforce,technicians,consultants,engineers,carers,caregivers,reps,resources",
    required=("name",),
    columns=(
        Column(
            "Name",
            "name",
            NAME,
            "Each employee needs a name of their own.",
            f"employee,employee name,full name,{PERSON_WORDS},employee id,id",
            True,
        ),
        Column(
            "Start",
            "start",
            A_SITE,
            "The site where each day starts. Without one, the day starts at the first visit.",
            "home,depot,base,start site,start location,home site,starts at,office",
            True,
        ),
        Column(
            "End",
            "end",
            A_SITE,
            "The site where each day ends. If it is empty, the same as Start.",
            "end site,end location,ends at",
        ),
        Column(
            "Skills",
            "skills",
            SKILLS,
            "Such as Gas:3; Wiring. Someone with Gas at level 3 can also do visits that need level 1 or 2. A "
            "skill may expire: Gas:2 until 2027-03-31.",
            "skill,qualifications,skill set,competencies,certifications",
            True,
        ),
        Column(
            "Works on",
            "works_on",
            WORKS_ON,
            "Such as Mon-Wed, Fri. Days may have their own hours: Mon-Thu 08:00-17:00; Fri 07:00-11:00, 16:00-20:00.",
            "working days,work days,days,available days,availability",
            True,
        ),
        Column(
            "From",
            "work_from",
            CLOCK,
            "The start of the working day. No visit starts earlier.",
            "start time,shift start,work from,hours from,day start",
            True,
        ),
        Column(
            "To",
            "work_to",
            CLOCK,
            "The end of the working day. No visit ends later. For a night shift, give the time on the next morning.",
            "end time,shift end,work to,until,hours to,day end,finish,finish time",
            True,
        ),
        Column(
            "Travel from",
            "travel_from",
            CLOCK,
            "The earliest time to set off. If it is empty, the same as From.",
            "earliest departure",
        ),
        Column(
            "Travel until",
            "travel_until",
            CLOCK,
            "The latest time to get home. If it is empty, the same as Evenings until, or else To.",
            "travel to,latest arrival",
        ),
        Column(
            "Overtime hours",
            "overtime",
            HOURS,
            "How far a day may run over, at the overtime rate.",
            "overtime,max overtime",
        ),
        Column(
            "Evenings until",
            "evenings_until",
            CLOCK,
            "A visit whose own start time makes it run past To may go on until then, and is no overtime. Other "
            "visits still end by To.",
        ),
        Column(
            "Break minutes",
            "break_length",
            MINUTES,
            "A stretch without travel or work on each day with visits.",
            "break,lunch,lunch minutes,break duration,lunch break",
        ),
        Column(
            "Break from",
            "break_from",
            CLOCK,
            "The break starts no earlier. If it is empty, about a third into the day.",
            "lunch from,break start",
        ),
        Column(
            "Break until",
            "break_until",
            CLOCK,
            "The break ends no later. If it is empty, about two thirds into the day.",
            "break to,lunch until,lunch to,break end",
        ),
        Column(
            "Max hours per day",
            "max_time_per_day",
            HOURS,
            "The longest day, counted from the first departure to the last arrival.",
            "hours per day,daily hours,max daily hours",
        ),
        Column(
            "Max hours per week",
            "max_time_per_week",
            HOURS,
            "The most hours in a week, with each day counted from the first departure to the last arrival.",
            "hours per week,weekly hours,max weekly hours",
        ),
        Column(
            "Max visits per week",
            "max_visits_per_week",
            COUNT,
            "If it is empty, there is no limit.",
            "visits per week,available visits,max jobs per week",
        ),
        Column(
            "Max visits per day",
            "max_visits_per_day",
            COUNT,
            "If it is empty, there is no limit.",
            "visits per day,max jobs per day",
        ),
        Column(
            "Min visits per day",
            "min_visits_per_day",
            COUNT,
            "The fewest calls on a working day. Only the month's call plan uses it.",
        ),
        Column(
            "Min rest hours",
            "min_rest",
            HOURS,
            "The least time from one day's last arrival or visit to the next day's first departure or visit.",
            "min rest,rest hours,minimum rest",
        ),
        Column(
            "Max drive hours per day",
            "max_driving_per_day",
            HOURS,
            "The most time at the wheel in one day. The drives to and from airports count.",
            "max driving hours,max daily driving",
        ),
        Column(
            "Travels on",
            "travels_on",
            OPENINGS,
            "Further days, for travel alone, such as Sun 16:00-22:00.",
            "travel days",
        ),
        Column("Max flights", "max_flights", COUNT, "The most flights in a week.", "flights,max flights per week"),
        Column(
            "Max nights",
            "max_nights",
            COUNT,
            "The most nights in a week that may be spent away from Start and End.",
            "nights,nights away,max nights away,max nights per week",
        ),
        Column(
            "Weekly fee",
            "weekly_fee",
            AMOUNT,
            "Paid for each week with any visit, as to a contractor.",
            "fee,weekly wage,weekly rate",
        ),
        Column("Email", "email", TEXT, "For the drafts that Send writes.", "e-mail,email address,work email"),
        Column("Cost per hour", "cost_per_hour", AMOUNT, "For work and travel alike, beside the rates in Settings."),
        Column("Cost per day", "cost_per_day", AMOUNT, "Paid for each day with any visit."),
        Column("Cost per distance", "cost_per_distance", AMOUNT, "Per km or mile, in place of the setting."),
        Column(
            "Min hours per week",
            "min_time_per_week",
            HOURS,
            "Contracted hours. They are paid anyway, so they are filled before anyone's extra hours.",
            "contracted hours,contract hours,guaranteed hours",
        ),
        Column("Capacity", "capacity", AMOUNT, "The most Load in one day.", "max load,vehicle capacity"),
        Column(
            "Transport",
            "transport",
            _TRANSPORT,
            "Each has its own speed and cost in Settings.",
            "vehicle,mode,travel mode",
        ),
        Column(
            "Pace", "pace", number(0.1, 10), "How long the employee takes. With 1.2, an hour's visit takes 72 minutes."
        ),
        Column(
            "Licensed in",
            "licensed_in",
            WORDS,
            "The regions whose sites the employee may serve. If it is empty, any region.",
            "licences,licenses,regions",
        ),
        Column(
            "Areas",
            "areas",
            WORDS,
            "The areas that the employee serves. If it is empty, all. A site without an Area is open to all.",
        ),
        Column("Team", "team", NAME, "A word by which the board and the printouts can be filtered."),
        Column(
            "Crew",
            "crew",
            NAME,
            "With Crews on, employees who have the same word here, such as Red, always ride together.",
            "fixed crew,keep together",
        ),
        Column(
            "Apart from",
            "apart_from",
            SOME_EMPLOYEES,
            "With Crews on, employees who are never in one crew with this one.",
            "keep apart,not with",
        ),
        Column(
            "Employee id",
            "code",
            NAME,
            "The id in your own system. It tells namesakes apart, and other sheets may give it in place of the name.",
        ),
        Column(
            "Employed from",
            "employed_from",
            DATE,
            "The first day on which the employee works and costs. If it is empty, they always have.",
            "hire date,date hired,date joined,employment start",
        ),
        Column(
            "Employed until",
            "employed_until",
            DATE,
            "Their last day. The days ahead after it lose their visits, and the past stays as it was.",
            "leaving date,termination date,employment end",
        ),
    ),
)

TIME_OFF = Sheet(
    "Time off",
    "time_off",
    TimeOff,
    "time off",
    "absences,absence,leave,holidays,vacation,vacations,days off,pto,annual leave,out of office,ooo,urlaub,"
    "abwesenheiten,congés",
    required=("start", "end"),
    columns=(
        Column(
            "Employee",
            "employee",
            AN_EMPLOYEE,
            "If it is empty, everyone has the time off.",
            f"name,{PERSON_WORDS}",
            True,
        ),
        Column(
            "From",
            "start",
            FROM_MOMENT,
            "A date, or a date with a time.",
            "start,start date,first day,date from,du",
            True,
        ),
        Column(
            "To",
            "end",
            TO_MOMENT,
            "A date, which is included, or a date with a time.",
            "end,end date,last day,until,date to,au",
            True,
        ),
        Column("Sudden", "is_sudden", YES_NO, "Yes: whoever is out when it begins ends their visit and goes home."),
    ),
)

SHIFTS = Sheet(
    "Shifts",
    "shifts",
    DatedShift,
    "shift",
    "rota,shift plan,shift list",
    required=("employee", "day"),
    columns=(
        Column("Employee", "employee", AN_EMPLOYEE, "Whose shift it is.", f"name,employee name,{PERSON_WORDS}", True),
        Column(
            "Date",
            "day",
            DATE,
            "The rows of a date replace its usual hours, also on a day off.",
            "shift date,day",
            True,
        ),
        Column(
            "From", "opens", CLOCK, "Leave From and To empty for a day off.", "start time,shift start,time in", True
        ),
        Column(
            "To",
            "closes",
            CLOCK,
            "For a night shift, give the time on the next morning.",
            "end time,shift end,time out,finish",
            True,
        ),
        Column(
            "Start", "start", A_SITE, "Where this shift starts. If it is empty, at the employee's Start.", "start site"
        ),
        Column("End", "end", A_SITE, "Where it ends. If it is empty, at the employee's End.", "end site"),
    ),
)
