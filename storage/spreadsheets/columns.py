"""The column table. It drives the import, the export, the template, the editors and the docs."""

from core.model.employee import Employee, TimeOff, Transport
from core.model.site import Precision, Site
from core.model.transport import Fare, Hub
from core.model.visit import Link, LinkKind, Status, Visit
from storage.spreadsheets.sheet import Column, Sheet
from storage.spreadsheets.values.addresses import POSTCODE
from storage.spreadsheets.values.dates import DATE, FROM_MOMENT, TO_MOMENT
from storage.spreadsheets.values.lists import DATES, DAYS_OF_WEEK, NEEDS, OPENINGS, SKILLS
from storage.spreadsheets.values.numbers import AMOUNT, COUNT, POSITIVE, degrees, number
from storage.spreadsheets.values.times import CLOCK, HOURS, MINUTES
from storage.spreadsheets.values.words import CODE, NAME, PRIORITY, TEXT, WORDS, YES_NO, choice_of, name_of, names_of

# fmt: off
# ruff: noqa: E501
_SITE, _VISIT, _EMPLOYEE, _EMPLOYEES = name_of("sites"), name_of("visits"), name_of("employees"), names_of("employees")
_PERSON = "technician,consultant,engineer,carer,caregiver,worker,staff,rep,resource,person"
_PLACE = "site name,customer,client,location,customer name,client name,account,patient,place,site id,customer id"
_SKILL = "skills,skill,required skills,skills required,skills needed,skill needed,required skill,requires,requirements,qualification"
_LENGTH = "minutes,length,service time,service duration,visit duration,time on site,job duration,mins,hours"
_LATITUDE = Column("Latitude", "latitude", degrees(90), "Degrees north. Coordinates win over the postcode and the city.", "lat,y")
_LONGITUDE = Column("Longitude", "longitude", degrees(180), "Degrees east.", "lon,lng,long,x")
_TRANSPORT = choice_of(Transport, drive=Transport.CAR, van=Transport.CAR, bicycle=Transport.BIKE, cycle=Transport.BIKE, foot=Transport.WALK, walking=Transport.WALK, bus=Transport.TRANSIT, public_transport=Transport.TRANSIT)

ADDRESS_COLUMNS = (
    Column("Address", "address", TEXT, "Printed on itineraries.", "street,street address,address 1,address line 1,site address,home address", True),
    Column("City", "city", TEXT, "Looked up offline where there are no coordinates.", "town,home town,home city,locality", True),
    Column("Region", "region", TEXT, "A state or province. Licences are by region.", "state,province,county"),
    Column("Postcode", "postcode", POSTCODE, "A ZIP code of the United States is looked up offline.", "zip,zip code,postal code,plz,home postcode"),
    Column("Country", "country", TEXT, "A name or a two-letter code.", "country code"),
    _LATITUDE,
    _LONGITUDE,
)

EMPLOYEES = Sheet("Employees", "employees", Employee, "employee", "staff,people,team,workers,workforce,technicians,consultants,engineers,carers,caregivers,reps,resources", required=("name",), columns=(
    Column("Name", "name", NAME, "Each employee needs a name of their own.", f"employee,employee name,full name,{_PERSON},employee id,id", True),
    Column("Start", "start", _SITE, "The site where each day starts. Without one, the day starts at the first visit.", "home,depot,base,start site,start location,home site,starts at,office", True),
    Column("End", "end", _SITE, "The site where each day ends. Empty: the same as Start.", "end site,end location,ends at"),
    Column("Skills", "skills", SKILLS, "Such as Gas:3; Wiring. A level includes those below it.", "skill,qualifications,skill set,competencies,certifications", True),
    Column("Works on", "works_on", DAYS_OF_WEEK, "Such as Mon-Wed, Fri.", "working days,work days,days,available days,availability", True),
    Column("From", "work_from", CLOCK, "Visits start no earlier.", "start time,shift start,work from,hours from,day start", True),
    Column("To", "work_to", CLOCK, "Visits end no later. A time before From is on the next morning.", "end time,shift end,work to,until,hours to,day end,finish,finish time", True),
    Column("Travel from", "travel_from", CLOCK, "The earliest departure. Empty: From.", "earliest departure"),
    Column("Travel until", "travel_until", CLOCK, "The latest arrival. Empty: To.", "travel to,latest arrival"),
    Column("Overtime hours", "overtime", HOURS, "How far a day may run over, at the overtime rate.", "overtime,max overtime"),
    Column("Break minutes", "break_length", MINUTES, "A stretch without travel or work on each day with visits.", "break,lunch,lunch minutes,break duration,lunch break"),
    Column("Break from", "break_from", CLOCK, "The break starts no earlier. Empty: about a third into the day.", "lunch from,break start"),
    Column("Break until", "break_until", CLOCK, "The break ends no later. Empty: about two thirds into the day.", "break to,lunch until,lunch to,break end"),
    Column("Max hours per day", "max_time_per_day", HOURS, "From the first departure to the last arrival.", "hours per day,daily hours,max daily hours"),
    Column("Max hours per week", "max_time_per_week", HOURS, "The sum of the week's days.", "hours per week,weekly hours,max weekly hours"),
    Column("Max visits per week", "max_visits_per_week", COUNT, "Empty: no limit.", "visits per week,available visits,max jobs per week"),
    Column("Max visits per day", "max_visits_per_day", COUNT, "Empty: no limit.", "visits per day,max jobs per day"),
    Column("Min visits per day", "min_visits_per_day", COUNT, "Binds call plans only."),
    Column("Max flights", "max_flights", COUNT, "In a week.", "flights,max flights per week"),
    Column("Max nights", "max_nights", COUNT, "Nights away from Start and End in a week.", "nights,nights away,max nights away,max nights per week"),
    Column("Weekly fee", "weekly_fee", AMOUNT, "Paid for each week with any visit, as to a contractor.", "fee,weekly wage,weekly rate"),
    Column("Capacity", "capacity", AMOUNT, "The most Load in one day.", "max load,vehicle capacity"),
    Column("Transport", "transport", _TRANSPORT, "Each has its own speed and cost in Settings.", "vehicle,mode,travel mode"),
    Column("Pace", "pace", number(0.1, 10), "Multiplies durations: 1.2 takes a fifth longer."),
    Column("Licensed in", "licensed_in", WORDS, "The regions whose sites the employee may serve. Empty: any.", "licences,licenses,regions"),
    Column("Crew", "crew", NAME, "With Crews on, those with the same word here always ride together.", "fixed crew,keep together"),
    Column("Apart from", "apart_from", _EMPLOYEES, "With Crews on, employees who are never in one crew with this one.", "keep apart,not with"),
    Column("Employee id", "code", NAME, "The id in your own system. It tells namesakes apart, and other sheets may give it in place of the name."),
))

SITES = Sheet("Sites", "sites", Site, "site", "customers,clients,locations,places,addresses,accounts,patients", required=("name",), columns=(
    Column("Site", "name", NAME, "A customer, a depot or a home.", f"name,{_PLACE},id", True),
    *ADDRESS_COLUMNS,
    Column("Located by", "located_by", choice_of(Precision), "Where the coordinates came from. Fieldweek fills this in."),
    Column("Open", "openings", OPENINGS, "Such as Mon-Thu 08:00-12:30, 13:30-17:00; Fri 08:00-12:00. A visit lies inside one span. Empty: always.", "opening hours,opening times,open hours,business hours", True),
    Column("Closed on", "closed_on", DATES, "Dates, or ranges such as 2027-08-02 to 2027-08-13.", "closed,closures,closed dates"),
    Column("Preferred", "preferred", _EMPLOYEES, "A visit without any of these employees costs the missed-preference rate.", "preferred employee,preferred employees,preferred technician,preferred carer"),
    Column("Not allowed", "not_allowed", _EMPLOYEES, "Employees who may not visit.", "excluded,banned,barred,excluded employees"),
    Column("Hub", "hub", CODE, "The airport that serves the site. Empty: Fieldweek chooses.", "airport"),
    Column("Contact", "contact", TEXT, "Printed on itineraries.", "contact name,contact person,site contact", True),
    Column("Phone", "phone", TEXT, "Printed on itineraries.", "telephone,tel,phone number,mobile,contact phone", True),
    Column("Notes", "notes", TEXT, "Printed on itineraries.", "site notes,note,comments,comment,remarks,access notes"),
    Column("Class", "customer_class", NAME, "For call plans. Classes rank in alphabetical order.", "category,tier,customer class"),
    Column("Visits per month", "visits_per_month", COUNT, "Regular calls.", "monthly visits,calls per month"),
    Column("Visits per year", "visits_per_year", AMOUNT, "Planned maintenance.", "yearly visits,annual visits"),
    Column("Last visit", "last_visit", DATE, "The last regular visit before Fieldweek's own. The next is due from it.", "last visited,last service"),
    Column("Duration", "duration", MINUTES, "Minutes for a regular visit, and for a new visit that gives none.", _LENGTH),
    Column("Needs", "needs", NEEDS, "The skills for a regular visit.", _SKILL),
    Column("Call-outs per year", "call_outs_per_year", AMOUNT, "Forecast repairs, for territories.", "repairs per year"),
    Column("Call-out duration", "call_out_duration", MINUTES, "Minutes for one repair.", "repair duration"),
    Column("Employee", "employee", _EMPLOYEE, "Whose territory the site is in.", f"territory,assigned to,owner,{_PERSON}"),
    Column("Keep", "keep", YES_NO, "The site must stay in that territory."),
    Column("Depot", "depot", NAME, "The depot that the site belongs to."),
    Column("Cluster", "cluster", NAME, "Sites with the same word here stay in one territory."),
    Column("Site id", "code", NAME, "The id in your own system. It tells sites of one name apart, and other sheets may give it in place of the name."),
))

VISITS = Sheet("Visits", "visits", Visit, "visit", "demand,jobs,work orders,orders,tasks,appointments,calls,bookings,requests", required=("site",), columns=(
    Column("Visit", "id", NAME, "The id by which a later import updates the row. Empty: made from the site and the date.", "visit id,id,job,job id,job no,job number,visit no,work order,order,order id,order no,order number,task,ticket,reference,ref", True),
    Column("Site", "site", _SITE, "Where the visit is.", _PLACE, True),
    Column("Duration", "duration", MINUTES, "Minutes. A visit longer than a day continues on the next working days.", _LENGTH, True),
    Column("Needs", "needs", NEEDS, "Such as Gas:2; Wiring, or 2x Gas. Within one skill each entry takes another person.", _SKILL, True),
    Column("People", "people", number(1, is_whole=True), "How many attend together. Empty: as many as Needs and Employee ask for.", "team size,crew size,number of people,persons,headcount"),
    Column("Priority", "priority", PRIORITY, "1 is the most important. High, normal and low are 1, 2 and 3.", "prio,urgency,importance", True),
    Column("Date", "date", DATE, "The one day allowed.", "day,visit date,job date,appointment date,fixed date", True),
    Column("Earliest date", "earliest_date", DATE, "The first day allowed.", "not before,from date,date from,start date"),
    Column("Latest date", "latest_date", DATE, "The last day allowed.", "deadline,not after,to date,date to,end date"),
    Column("Due date", "due_date", DATE, "Each day early or late costs its rate.", "due,target date,due on"),
    Column("Earliest start", "earliest_start", CLOCK, "The visit starts no earlier.", "window start,earliest time,time from,from,earliest,window from,start time", True),
    Column("Latest start", "latest_start", CLOCK, "The visit starts no later.", "window end,latest time,time to,to,latest,window to", True),
    Column("May be late", "may_be_late", YES_NO, "Latest start may be passed, at the lateness rates.", "late allowed,soft window,can be late"),
    Column("Employee", "employees", _EMPLOYEES, "Must be among those who attend.", f"fixed employee,assigned to,employees,{_PERSON}", True),
    Column("Load", "load", AMOUNT, "Counts against the employee's Capacity.", "weight,volume"),
    Column("Notes", "notes", TEXT, "Printed on itineraries.", "visit notes,note,comments,comment,description,remarks,instructions", True),
    Column("Outcome", "status", choice_of(Status, completed=Status.DONE, canceled=Status.CANCELLED), "A visit that is done stays where it is in its plan. One that is missed or cancelled is not planned.", "visit status"),
))

LINKS = Sheet("Links", "links", Link, "link", "dependencies,linked visits", required=("first", "second", "kind"), columns=(
    Column("First", "first", _VISIT, "A visit.", "first visit,visit 1,predecessor", True),
    Column("Second", "second", _VISIT, "Planned only if First is. With together and overlap, both or neither.", "second visit,visit 2,successor", True),
    Column("Kind", "kind", choice_of(LinkKind, after=LinkKind.AFTER_END, simultaneous=LinkKind.TOGETHER, same_start=LinkKind.TOGETHER), "Together: the same start. Overlap: both under way at once. After start, after end: Second starts after First starts or ends.", "type,link,link type,relation", True),
    Column("Min gap", "min_gap", MINUTES, "Minutes, for the two kinds of after.", "minimum gap,min lag", True),
    Column("Max gap", "max_gap", MINUTES, "Minutes. Empty: any.", "maximum gap,max lag", True),
    Column("Same employee", "same_employee", YES_NO, "Yes: someone attends both. No: nobody does. Empty: either.", "same person,same technician", True),
))

TIME_OFF = Sheet("Time off", "time_off", TimeOff, "time off", "absences,absence,leave,holidays,vacation,vacations,days off", required=("start", "end"), columns=(
    Column("Employee", "employee", _EMPLOYEE, "Empty: everyone.", f"name,{_PERSON}", True),
    Column("From", "start", FROM_MOMENT, "A date, or a date with a time.", "start,start date,first day,date from", True),
    Column("To", "end", TO_MOMENT, "A date, which is included, or a date with a time.", "end,end date,last day,until,date to", True),
))

HUBS = Sheet("Hubs", "hubs", Hub, "hub", "airports", required=("code",), columns=(
    Column("Hub", "code", CODE, "An IATA code, or any name with coordinates.", "airport,code,iata,iata code", True),
    _LATITUDE,
    _LONGITUDE,
    Column("Rating", "rating", POSITIVE, "Higher is better: a hub rated 2 is as welcome as two rated 4. Empty: 1.", "score", True),
    Column("Fixed", "fixed", YES_NO, "Yes: always a hub. No: never. Empty: Fieldweek chooses.", "", True),
))

FARES = Sheet("Fares", "fares", Fare, "fare", "flights,airfares", required=("origin", "destination"), columns=(
    Column("From", "origin", CODE, "A hub.", "origin", True),
    Column("To", "destination", CODE, "A hub. The row holds both ways, unless the reverse has its own.", "destination", True),
    Column("Fare", "price", AMOUNT, "One way. Empty: estimated.", "price,cost,airfare", True),
    Column("Hours", "duration", HOURS, "Gate to gate, with the waiting. Empty: estimated.", "duration,flight time,time", True),
))
# fmt: on

SHEETS = (EMPLOYEES, SITES, VISITS, LINKS, TIME_OFF, HUBS, FARES)
SHEET_OF = {sheet.collection: sheet for sheet in SHEETS}
