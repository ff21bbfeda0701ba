"""The kinds, synonyms and columns that several sheets have."""

from storage.spreadsheets.sheet import Column
from storage.spreadsheets.values.addresses import POSTCODE
from storage.spreadsheets.values.numbers import degrees
from storage.spreadsheets.values.words import TEXT, name_of, names_of

A_SITE, A_VISIT, AN_EMPLOYEE, SOME_EMPLOYEES = (
    name_of("sites"),
    name_of("visits"),
    name_of("employees"),
    names_of("employees"),
)
PERSON_WORDS = "technician,consultant,engineer,carer,caregiver,worker,staff,rep,resource,person"
PLACE_WORDS = "site name,customer,client,location,customer name,client name,account,patient,place,site id,customer id"
SKILL_WORDS = (
    "skills,skill,required skills,skills required,skills needed,skill needed,required skill,requires,"
    "requirements,qualification"
)
LENGTH_WORDS = "minutes,length,service time,service duration,visit duration,time on site,job duration,mins,hours"
LATITUDE = Column(
    "Latitude", "latitude", degrees(90), "Degrees north. Coordinates win over the postcode and the city.", "lat,y"
)
LONGITUDE = Column("Longitude", "longitude", degrees(180), "Degrees east.", "lon,lng,long,x")
ADDRESS_COLUMNS = (
    Column(
        "Address",
        "address",
        TEXT,
        "Printed on itineraries, and found to the door if there is a street map.",
        "street,street address,address 1,address line 1,site address,home address",
        True,
    ),
    Column(
        "City",
        "city",
        TEXT,
        "Looked up offline where there are no coordinates.",
        "town,home town,home city,locality",
        True,
    ),
    Column("Region", "region", TEXT, "A state or province. Licences are by region.", "state,province,county"),
    Column(
        "Postcode",
        "postcode",
        POSTCODE,
        "A ZIP code of the United States is looked up offline. Other postcodes need a street map.",
        "zip,zip code,postal code,plz,home postcode",
    ),
    Column("Country", "country", TEXT, "A name or a two-letter code.", "country code"),
    LATITUDE,
    LONGITUDE,
)
