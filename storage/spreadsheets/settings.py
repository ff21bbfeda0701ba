"""The rows of the Settings sheet, by topic."""

from core.model.wanted.settings import Continuity, DistanceUnit, Goal, Protection, Settings, SkillUse
from storage.spreadsheets.sheet import Column, Sheet
from storage.spreadsheets.values.areas import POSTCODE_AREAS
from storage.spreadsheets.values.dates import DATE
from storage.spreadsheets.values.lists import WEIGHTS
from storage.spreadsheets.values.numbers import AMOUNT, POSITIVE, number
from storage.spreadsheets.values.times import HOURS, MINUTES
from storage.spreadsheets.values.traffic import TRAFFIC
from storage.spreadsheets.values.words import TEXT, WORDS, YES_NO, choice_of

_UNIT = choice_of(
    DistanceUnit, mi=DistanceUnit.MILES, mile=DistanceUnit.MILES, kilometres=DistanceUnit.KM, kilometers=DistanceUnit.KM
)

TOPICS = {
    "Planning": (
        Column(
            "First day",
            "first_day",
            DATE,
            "If it is empty, the week with most of the visits' dates is planned, or else next week.",
            "start date,week starting,week of",
        ),
        Column("Days", "days", number(1, 366, is_whole=True), "How many days are planned.", "number of days"),
        Column(
            "Goal",
            "goal",
            choice_of(Goal),
            "Fieldweek first plans as many visits as it can. This says what matters next.",
            "objective",
        ),
        Column(
            "Continuity",
            "continuity",
            choice_of(Continuity, no=Continuity.OFF, yes=Continuity.LAST_VISITOR),
            "For sites that name no Preferred employees: prefer whoever came last time, or whoever has the "
            "site in their territory.",
        ),
        Column(
            "Min minutes between visits",
            "min_time_between_visits",
            MINUTES,
            "From the end of one visit at a site to the start of the next there on that day. A site may have its own.",
        ),
        Column(
            "Areas by postcode",
            "areas_by_postcode",
            POSTCODE_AREAS,
            "Gives an area to each site without one, such as North: LS6, LS7; South: LS10. The longest match counts.",
        ),
        Column(
            "Time zones", "time_zones", YES_NO, "Hours are read, and itineraries printed, on each place's own clock."
        ),
        Column("Currency", "currency", TEXT, "A code such as GBP, or a symbol."),
        Column(
            "Printed columns",
            "printed_columns",
            WORDS,
            "Which of your own columns of Visits and Sites are printed on itineraries, such as Order number; "
            "Gate code.",
        ),
        Column(
            "Print maps",
            "prints_maps",
            YES_NO,
            "Each printed day gets a small map with its stops numbered. It shows streets if there is a street map.",
        ),
    ),
    "Travel": (
        Column(
            "Distance unit",
            "distance_unit",
            _UNIT,
            "All distances, speeds and rates in these settings are in this unit.",
            "unit,units",
        ),
        Column(
            "Speed",
            "speed",
            POSITIVE,
            "The average speed by car. If it is empty, Fieldweek estimates it, and takes short trips to be "
            "slower than long ones.",
            "average speed",
        ),
        Column(
            "Road factor",
            "road_factor",
            number(1, 10),
            "How much longer roads are than the straight line. With 1.3, places 10 km apart are 13 km apart by road.",
        ),
        Column("Bike speed", "bike_speed", POSITIVE, "If it is empty, 15 km an hour."),
        Column("Walk speed", "walk_speed", POSITIVE, "If it is empty, 5 km an hour."),
        Column(
            "Transit speed",
            "transit_speed",
            POSITIVE,
            "The average speed by bus or train, waiting included. If it is empty, 22 km an hour.",
        ),
        Column(
            "Max drive hours",
            "max_drive_time",
            HOURS,
            "A leg that takes longer to drive is flown. If it is empty, the limit is 4 hours for those who "
            "may fly, and others have none.",
        ),
        Column(
            "Hub radius",
            "hub_radius",
            POSITIVE,
            "If it is set, the fewest airports are used that have every site within it. With hubs of your own, empty "
            "means 300 miles.",
        ),
        Column(
            "Unpaid commute minutes",
            "unpaid_commute",
            MINUTES,
            "A leg to or from a home or depot costs nothing if it takes no longer than this.",
        ),
        Column(
            "Parking minutes",
            "parking",
            MINUTES,
            "Added to each leg that arrives from another site, for parking and walking to the door.",
        ),
        Column(
            "Traffic",
            "traffic",
            TRAFFIC,
            "The hours in which driving takes longer, such as Mon-Fri 07:00-09:30 +30%; Mon-Fri 16:00-18:30 +25%.",
        ),
    ),
    "Handing out": (
        Column("Office name", "office_name", TEXT, "Printed on every page."),
        Column(
            "Round starts to", "round_starts_to", MINUTES, "Minutes. With 15, a visit starts at 11:15 and not at 11:11."
        ),
        Column(
            "Promise window minutes",
            "promise_window",
            MINUTES,
            "How wide the arrival window is that customers are told.",
        ),
        Column(
            "Print QR codes", "prints_codes", YES_NO, "Each printed day gets a code that opens its route in a maps app."
        ),
        Column(
            "Print travel", "prints_travel", YES_NO, "No leaves the drives off itineraries. Flights and hotels stay."
        ),
        Column("Print contacts", "prints_contacts", YES_NO, "No leaves contacts and phone numbers off itineraries."),
        Column("Print notes", "prints_notes", YES_NO, "No leaves the notes of visits and sites off itineraries."),
    ),
    "Flights": (
        Column(
            "Check-in minutes",
            "check_in",
            MINUTES,
            "How long before a departure or a booked flight one must be at the hub.",
        ),
        Column(
            "Arrival minutes", "after_arrival", MINUTES, "How long it takes to get out of the hub after it arrives."
        ),
        Column(
            "Booking margin minutes",
            "booking_margin",
            MINUTES,
            "Added to a flight that has no timetable, so that a real flight can be found.",
        ),
        Column(
            "Cost per rental day", "cost_per_rental_day", AMOUNT, "For each day from a flight out to the flight back."
        ),
        Column(
            "Cost per day away", "cost_per_day_away", AMOUNT, "An allowance for each day of a trip with a night away."
        ),
    ),
    "Costs": (
        Column("Cost per distance", "cost_per_distance", AMOUNT, "By car, per km or mile."),
        Column("Cost per bike distance", "cost_per_bike_distance", AMOUNT, "Per km or mile."),
        Column("Cost per walk distance", "cost_per_walk_distance", AMOUNT, "Per km or mile."),
        Column("Cost per transit distance", "cost_per_transit_distance", AMOUNT, "Per km or mile."),
        Column("Cost per travel hour", "cost_per_travel_hour", AMOUNT, "For any travel, flights included."),
        Column(
            "Cost per further person",
            "cost_per_further_person",
            AMOUNT,
            "For each person who comes to a site and was not there in the plan before. A new site's first is free.",
        ),
        Column(
            "Cost per hour of drift",
            "cost_per_hour_of_drift",
            AMOUNT,
            "For each hour that a visit of a series is off its usual time.",
        ),
        Column("Cost per night", "cost_per_night", AMOUNT, "For each night away."),
        Column(
            "Cost per overtime hour",
            "cost_per_overtime_hour",
            AMOUNT,
            "Paid for each hour that a day runs past the employee's To.",
        ),
        Column(
            "Cost per late hour",
            "cost_per_late_hour",
            AMOUNT,
            "Paid for each hour by which a visit starts after its Latest start.",
        ),
        Column(
            "Cost per hour of worst lateness",
            "cost_per_hour_of_worst_lateness",
            AMOUNT,
            "Paid in addition for the one visit that is latest. It keeps lateness from piling up on one customer.",
        ),
        Column(
            "Cost per missed preference",
            "cost_per_missed_preference",
            AMOUNT,
            "Paid for each visit that none of the site's Preferred employees attends.",
        ),
        Column(
            "Cost per visit outside area",
            "cost_per_visit_outside_area",
            AMOUNT,
            "Paid for each visit by someone who does not serve the site's area. If it is empty, that is not allowed.",
        ),
        Column(
            "Cost per day early",
            "cost_per_day_early",
            AMOUNT,
            "Paid for each day by which a visit is before its Due date.",
        ),
        Column(
            "Cost per day late",
            "cost_per_day_late",
            AMOUNT,
            "Paid for each day by which a visit is after its Due date.",
        ),
    ),
    "Crews": (
        Column(
            "Crews",
            "crews",
            YES_NO,
            "Those who share a visit stay together all day, in one vehicle. A visit's People is then the "
            "least that must come.",
        ),
        Column("Max crew size", "max_crew_size", number(1, is_whole=True), "If it is empty, there is no limit."),
        Column(
            "Same crews all week",
            "steady_crews",
            YES_NO,
            "Nobody changes crew within a week, even if fewer visits then fit.",
        ),
        Column(
            "Crews arrive within minutes",
            "crew_tolerance",
            MINUTES,
            "When replanning, two crews may share a visit of priority 1 that neither can do alone, if they "
            "arrive this close together. 0 forbids it.",
        ),
        Column(
            "Cost per crew change",
            "cost_per_crew_change",
            AMOUNT,
            "Paid each time someone rides with other people than on their working day before.",
        ),
        Column(
            "Skill use",
            "skill_use",
            choice_of(SkillUse),
            "With simultaneous, all of a visit's Needs are met at once. With sequential, a smaller crew may "
            "do the parts in turn, and takes longer.",
        ),
        Column(
            "Extra minutes per missing person",
            "extra_time_per_missing_person",
            MINUTES,
            "With sequential skill use, a visit takes this much longer for each person that the crew is short.",
        ),
    ),
    "Protection": (
        Column(
            "Time slack",
            "time_slack",
            number(0, 100),
            "Time kept free after each visit, in per cent of its duration. With 10, an hour's visit is "
            "followed by 6 free minutes.",
        ),
        Column(
            "Protection",
            "protection",
            choice_of(Protection),
            "With Crews on, crews carry more skills than were booked, in case a visit turns out to need "
            "them. Each visit is protected on its own, or all from one budget.",
        ),
        Column(
            "Protection budget",
            "protection_budget",
            number(0, is_whole=True),
            "How many surprises the crews should withstand. If it is empty, 4 at each visit, or twice the "
            "number of visits for all together.",
        ),
    ),
    "Month and territories": (
        Column(
            "Days around due date",
            "days_around_due",
            number(0, 31, is_whole=True),
            "How many days early or late a maintenance visit may be.",
        ),
        Column(
            "Class weights",
            "class_weights",
            WEIGHTS,
            "How much evenly spaced calls matter for each Class of site, such as 3; 2; 1. With strict, each "
            "class is settled before the next.",
        ),
        Column(
            "Cluster distance",
            "cluster_distance",
            AMOUNT,
            "Sites nearer to each other than this stay in one territory.",
        ),
        Column("Respect regions", "respect_regions", YES_NO, "Territories keep to each employee's licences."),
        Column("Respect depots", "respect_depots", YES_NO, "A site stays with the employees of its depot."),
        Column("Respect skills", "respect_skills", YES_NO, "Territories keep to each employee's skills."),
    ),
}

SETTINGS = Sheet("Settings", "settings", Settings, "setting", "options,parameters,config", sum(TOPICS.values(), ()))
SETTING_NAMED = {name: column for column in reversed(SETTINGS.columns) for name in column.names}
