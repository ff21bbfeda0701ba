"""The columns of Sites."""

from core.model.wanted.site import Precision, Site
from storage.spreadsheets.columns.shared import (
    ADDRESS_COLUMNS,
    AN_EMPLOYEE,
    LENGTH_WORDS,
    PERSON_WORDS,
    PLACE_WORDS,
    SKILL_WORDS,
    SOME_EMPLOYEES,
)
from storage.spreadsheets.sheet import Column, Sheet
from storage.spreadsheets.values.dates import DATE
from storage.spreadsheets.values.lists import DATES, NEEDS, OPENINGS
from storage.spreadsheets.values.numbers import AMOUNT, COUNT
from storage.spreadsheets.values.times import MINUTES
from storage.spreadsheets.values.wishes import WISHES
from storage.spreadsheets.values.words import CODE, NAME, TEXT, YES_NO, choice_of

SITES = Sheet(
    "Sites",
    "sites",
    Site,
    "site",
    "customers,clients,locations,places,addresses,accounts,patients",
    required=("name",),
    columns=(
        Column("Site", "name", NAME, "A customer, a depot or a home.", f"name,{PLACE_WORDS},id", True),
        *ADDRESS_COLUMNS,
        Column(
            "Located by",
            "located_by",
            choice_of(Precision),
            "Where the coordinates came from. Fieldweek fills this in.",
        ),
        Column(
            "Open",
            "openings",
            OPENINGS,
            "Such as Mon-Thu 08:00-12:30, 13:30-17:00; Fri 08:00-12:00. A visit lies inside one span. If it "
            "is empty, it is always open.",
            "opening hours,opening times,open hours,business hours",
            True,
        ),
        Column(
            "Closed on",
            "closed_on",
            DATES,
            "Dates, or ranges such as 2027-08-02 to 2027-08-13.",
            "closed,closures,closed dates",
        ),
        Column(
            "Preferred",
            "preferred",
            SOME_EMPLOYEES,
            "A visit without any of these employees costs the missed-preference rate.",
            "preferred employee,preferred employees,preferred technician,preferred carer",
        ),
        Column(
            "Not allowed",
            "not_allowed",
            SOME_EMPLOYEES,
            "Employees who may not visit.",
            "excluded,banned,barred,excluded employees",
        ),
        Column(
            "Area",
            "area",
            NAME,
            "A word, such as North. Only employees who serve that area visit it. If it is empty, Areas by postcode "
            "may give it one.",
        ),
        Column(
            "Wishes",
            "wishes",
            WISHES,
            "What a column of Employees must hold for all who come, such as Gender: female; Languages: Polish or "
            "Czech. After a wish, (one is enough) asks it of only one of a team.",
        ),
        Column(
            "Min minutes between visits",
            "min_time_between_visits",
            MINUTES,
            "From the end of one visit here to the start of the next on that day, whoever comes. If it is empty, "
            "the setting of that name holds.",
        ),
        Column("Hub", "hub", CODE, "The airport that serves the site. If it is empty, Fieldweek chooses.", "airport"),
        Column(
            "Parking minutes",
            "parking",
            MINUTES,
            "Added to each leg that arrives here. If it is empty, the setting of that name holds.",
            "parking time",
        ),
        Column("Cost per night", "cost_per_night", AMOUNT, "For a hotel here, in place of the setting.", "hotel rate"),
        Column("Email", "email", TEXT, "For the drafts of customers' notices.", "e-mail,email address,customer email"),
        Column("Contact", "contact", TEXT, "Printed on itineraries.", "contact name,contact person,site contact", True),
        Column(
            "Phone", "phone", TEXT, "Printed on itineraries.", "telephone,tel,phone number,mobile,contact phone", True
        ),
        Column(
            "Notes", "notes", TEXT, "Printed on itineraries.", "site notes,note,comments,comment,remarks,access notes"
        ),
        Column(
            "Class",
            "customer_class",
            NAME,
            "The site's importance in call plans. Class A comes before class B.",
            "category,tier,customer class",
        ),
        Column(
            "Visits per month",
            "visits_per_month",
            COUNT,
            "How many evenly spaced calls the site gets each month.",
            "monthly visits,calls per month",
        ),
        Column(
            "Visits per year",
            "visits_per_year",
            AMOUNT,
            "How many maintenance visits the site gets each year.",
            "yearly visits,annual visits",
        ),
        Column(
            "Last visit",
            "last_visit",
            DATE,
            "The last regular visit before Fieldweek's own. The next is due from it.",
            "last visited,last service",
        ),
        Column(
            "Duration",
            "duration",
            MINUTES,
            "Minutes for a regular visit, and for a new visit that gives none.",
            LENGTH_WORDS,
        ),
        Column("Needs", "needs", NEEDS, "The skills for a regular visit.", SKILL_WORDS),
        Column(
            "Call-outs per year",
            "call_outs_per_year",
            AMOUNT,
            "How many repairs are expected each year. They count toward a territory's workload.",
            "repairs per year",
        ),
        Column("Call-out duration", "call_out_duration", MINUTES, "Minutes for one repair.", "repair duration"),
        Column(
            "Employee",
            "employee",
            AN_EMPLOYEE,
            "Whose territory the site is in.",
            f"territory,assigned to,owner,{PERSON_WORDS}",
        ),
        Column("Keep", "keep", YES_NO, "The site must stay in that territory."),
        Column("Depot", "depot", NAME, "The depot that the site belongs to."),
        Column("Cluster", "cluster", NAME, "Sites with the same word here stay in one territory."),
        Column(
            "Site id",
            "code",
            NAME,
            "The id in your own system. It tells sites of one name apart, and other sheets may give it in "
            "place of the name.",
        ),
    ),
)
