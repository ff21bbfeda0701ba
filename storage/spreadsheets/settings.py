"""The rows of the Settings sheet, by topic."""

from core.model.settings import Continuity, DistanceUnit, Goal, Protection, Settings, SkillUse
from storage.spreadsheets.sheet import Column, Sheet
from storage.spreadsheets.values.dates import DATE
from storage.spreadsheets.values.lists import WEIGHTS
from storage.spreadsheets.values.numbers import AMOUNT, POSITIVE, number
from storage.spreadsheets.values.times import HOURS, MINUTES
from storage.spreadsheets.values.words import TEXT, WORDS, YES_NO, choice_of

# fmt: off
# ruff: noqa: E501
_UNIT = choice_of(DistanceUnit, mi=DistanceUnit.MILES, mile=DistanceUnit.MILES, kilometres=DistanceUnit.KM, kilometers=DistanceUnit.KM)

TOPICS = {
    "Planning": (
        Column("First day", "first_day", DATE, "Empty: the week that holds the demand's dates, else next week.", "start date,week starting,week of"),
        Column("Days", "days", number(1, 366, is_whole=True), "How many days are planned.", "number of days"),
        Column("Goal", "goal", choice_of(Goal), "What comes next after planning the most visits.", "objective"),
        Column("Continuity", "continuity", choice_of(Continuity, no=Continuity.OFF, yes=Continuity.LAST_VISITOR), "Whom a site without Preferred employees prefers: whoever came last time, or holds its territory."),
        Column("Time zones", "time_zones", YES_NO, "Hours are read, and itineraries printed, on each place's own clock."),
        Column("Currency", "currency", TEXT, "A code such as GBP, or a symbol."),
        Column("Printed columns", "printed_columns", WORDS, "Which of your own columns of Visits and Sites are printed on itineraries, such as Order number; Gate code."),
    ),
    "Travel": (
        Column("Distance unit", "distance_unit", _UNIT, "For all distances, speeds and rates here.", "unit,units"),
        Column("Speed", "speed", POSITIVE, "By car, per hour. Empty: Fieldweek's own estimate, which is slower on short trips.", "average speed"),
        Column("Road factor", "road_factor", number(1, 10), "Road distance over the straight line."),
        Column("Bike speed", "bike_speed", POSITIVE, "Empty: 15 km an hour."),
        Column("Walk speed", "walk_speed", POSITIVE, "Empty: 5 km an hour."),
        Column("Transit speed", "transit_speed", POSITIVE, "With the waiting. Empty: 22 km an hour."),
        Column("Max drive hours", "max_drive_time", HOURS, "A longer leg is flown. Empty: 4 for those who may fly, and no limit for others."),
        Column("Hub radius", "hub_radius", POSITIVE, "How far a site may be from its airport. Empty: 300 miles."),
        Column("Unpaid commute minutes", "unpaid_commute", MINUTES, "A leg this short, to or from any Start or End, costs nothing."),
    ),
    "Costs": (
        Column("Cost per distance", "cost_per_distance", AMOUNT, "By car, per km or mile."),
        Column("Cost per bike distance", "cost_per_bike_distance", AMOUNT, "Per km or mile."),
        Column("Cost per walk distance", "cost_per_walk_distance", AMOUNT, "Per km or mile."),
        Column("Cost per transit distance", "cost_per_transit_distance", AMOUNT, "Per km or mile."),
        Column("Cost per travel hour", "cost_per_travel_hour", AMOUNT, "For any travel, flights included."),
        Column("Cost per night", "cost_per_night", AMOUNT, "For each night away."),
        Column("Cost per overtime hour", "cost_per_overtime_hour", AMOUNT, "Past the end of the working day."),
        Column("Cost per late hour", "cost_per_late_hour", AMOUNT, "For each visit that starts after its Latest start."),
        Column("Cost per hour of worst lateness", "cost_per_hour_of_worst_lateness", AMOUNT, "Once more, for the latest visit of all."),
        Column("Cost per missed preference", "cost_per_missed_preference", AMOUNT, "For a visit without a preferred employee."),
        Column("Cost per day early", "cost_per_day_early", AMOUNT, "Before a visit's Due date."),
        Column("Cost per day late", "cost_per_day_late", AMOUNT, "After a visit's Due date."),
    ),
    "Crews": (
        Column("Crews", "crews", YES_NO, "People who share a visit share the whole day and one vehicle. People is then a minimum."),
        Column("Max crew size", "max_crew_size", number(1, is_whole=True), "Empty: no limit."),
        Column("Same crews all week", "steady_crews", YES_NO, "No crew changes within a week, even if fewer visits then fit."),
        Column("Crews arrive within minutes", "crew_tolerance", MINUTES, "When replanning, two crews may share a visit of priority 1 that neither covers alone. 0: never."),
        Column("Cost per crew change", "cost_per_crew_change", AMOUNT, "For each person whose company differs from the day before."),
        Column("Skill use", "skill_use", choice_of(SkillUse), "Sequential: a job takes longer where one person does several people's parts in turn."),
        Column("Extra minutes per missing person", "extra_time_per_missing_person", MINUTES, "With sequential use of skills."),
    ),
    "Protection": (
        Column("Time slack", "time_slack", number(0, 100), "Per cent of each visit's duration that is kept free after it."),
        Column("Protection", "protection", choice_of(Protection), "With Crews: spare skills, against surprises at each visit or against one budget of them across all visits."),
        Column("Protection budget", "protection_budget", number(0, is_whole=True), "Empty: 4 for each visit, or twice the number of visits across all."),
    ),
    "Month and territories": (
        Column("Days around due date", "days_around_due", number(0, 31, is_whole=True), "How many days early or late a maintenance visit may be."),
        Column("Class weights", "class_weights", WEIGHTS, "How much even spacing matters to each class, such as 3; 2; 1. Or strict: class by class."),
        Column("Cluster distance", "cluster_distance", AMOUNT, "Sites nearer to each other than this stay in one territory."),
        Column("Respect regions", "respect_regions", YES_NO, "Territories keep to each employee's licences."),
        Column("Respect depots", "respect_depots", YES_NO, "A site stays with the employees of its depot."),
        Column("Respect skills", "respect_skills", YES_NO, "Territories keep to each employee's skills."),
    ),
}
# fmt: on

SETTINGS = Sheet("Settings", "settings", Settings, "setting", "options,parameters,config", sum(TOPICS.values(), ()))
SETTING_NAMED = {name: column for column in reversed(SETTINGS.columns) for name in column.names}
