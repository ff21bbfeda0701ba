"""A heading as a set of ideas: "Cust_PostalCode" and "Client ZIP" are both a site and a postcode."""

import re
from functools import lru_cache
from typing import NamedTuple

from core.travel.gazetteer import plain_name
from storage.spreadsheets.values.times import UNITS

FILLER, FOREIGN = "filler", "foreign"
_IDEAS = {
    "job": "job,visit,work order,wo,order,task,ticket,appointment,appt,booking,call,case,activity,event,stop,delivery,"
    "request,session,inspection,incident,auftrag,auftrags",
    "site": "site,customer,cust,client,account,acct,patient,company,business,store,property,premises,member,resident,"
    "tenant,service user,organisation,organization,recipient,outlet,facility,participant,consumer,kunde",
    "staff": "employee,emp,staff,technician,tech,engineer,consultant,carer,caregiver,care worker,worker,rep,resource,"
    "driver,assignee,assigned to,assigned,allocated to,operative,installer,nurse,aide,cleaner,inspector,team member,"
    "staff member,mitarbeiter,techniker",
    "contact": "contact",
    "place": "location,place,where,destination,venue",
    "id": "id,no,number,num,nr,ref,reference,code,key,uuid,identifier,nummer",
    "name": "name",
    "first name": "first name,given name,forename,fname,vorname",
    "last name": "last name,surname,family name,lname,nachname",
    "address": "address,addr,street,adresse,strasse,anschrift",
    "house": "house,building,haus",
    "2": "2,two,second,apt,suite,apartment",
    "3": "3",
    "city": "city,town,suburb,locality,municipality,village,ort,stadt,ville",
    "region": "state,province,county,region",
    "postcode": "postcode,post code,postal code,postal,zip,zip code,plz,eircode",
    "country": "country,country code",
    "latitude": "latitude,lat",
    "longitude": "longitude,lon,lng,long",
    "coordinates": "coordinates,coords,coordinate,gps,geolocation,position,geometry",
    "phone": "phone,phone number,phone no,telephone,telephone number,tel,mobile,mobile number,cell,telefon",
    "date": "date,day,datum",
    "time": "time,when,timestamp,uhrzeit",
    "start": "start,starts,begin,begins,beginn",
    "end": "end,ends,finish,ende",
    "from": "from,earliest,not before,after",
    "to": "to,until,latest,before,by",
    "window": "window,slot,arrival,tw,promised",
    "due": "due,target",
    "duration": "duration,dur,length,dauer",
    "unit": ",".join(unit for unit in UNITS if len(unit) > 1 and unit != "second"),
    "shift": "shift,working,rota",
    "measure": "unit,units,uom",
    "status": "status,outcome,stage",
    "cancelled": "cancelled,canceled",
    "done": "done,completed,complete",
    "priority": "priority,urgency",
    "skills": "skill,skills,qualification,qualifications,certifications,trade",
    "notes": "notes,note,comments,comment,instructions,description,details,remarks",
    FILLER: "scheduled,sched,schedule,planned,plan,primary,main,home,estimated,est,expected,requested,required,the,of,"
    "at,on,in,is,c,s,and,for,local,full,display,service,work,line,1,one,shipping,ship,ship to,mailing,physical,geo,"
    "total,current,default,system,field,sales,special,preferred,booked,utc,deg,degrees,dt",
    FOREIGN: "billing,bill,bill to,invoice,invoiced,created,creation,modified,updated,changed,entered,logged,raised,"
    "reported,received,actual,birth,dob,hire,hired,joined,last,previous,prior,next,old,original,emergency,kin,gp,"
    "manager,supervisor,payment,paid,closed,warranty,contract,expiry,travel,drive,clock,check,parent,type,email,mail,"
    "gate,door,access,alarm,po,purchase,marital,pickup,office,ip,web,zone,break,lunch,max,reason,approval,quote",
}
_IDEA_OF = {words.replace(" ", ""): idea for idea, all_words in _IDEAS.items() for words in all_words.split(",")}
_IN_BRACKETS = re.compile(r"[(\[][^)\]]*[)\]]")
_LONGEST_PHRASE = 3  # words


class Ideas(NamedTuple):
    known: frozenset[str]
    unknown: int  # how many words are not understood


def words_of(heading: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})|(?<=\D)(?=\d)|(?<=\d)(?=\D)|_", " ", heading)
    words = plain_name(spaced.replace("#", " no ")).replace("saint", "st").split()
    return [part for word in words for part in _unglued(word) or (word,)]


@lru_cache(4096)
def _unglued(word: str) -> tuple[str, ...]:
    """'scheduledstart' as two words. Empty if it is not made of known ones."""
    if word in _IDEA_OF:
        return (word,)
    for cut in range(min(len(word) - 2, 20), 2, -1) if len(word) < 40 else ():
        if word[:cut] in _IDEA_OF and (rest := _unglued(word[cut:])):
            return word[:cut], *rest
    return ()


@lru_cache(4096)
def ideas_in(heading: str) -> Ideas:
    """What stands in brackets is a unit or a format, unless it is understood, as in "Name (Customer)"."""
    ideas = _ideas(words_of(_IN_BRACKETS.sub(" ", heading)))
    for remark in _IN_BRACKETS.findall(heading):
        inside = _ideas(words_of(remark))
        ideas += [] if "" in inside else inside
    return Ideas(frozenset(ideas) - {"", FILLER}, ideas.count(""))


def _ideas(words: list[str]) -> list[str]:
    found = []
    while words:
        length = next((n for n in range(_LONGEST_PHRASE, 1, -1) if "".join(words[:n]) in _IDEA_OF), 1)
        found.append(_IDEA_OF.get("".join(words[:length]), ""))
        words = words[length:]
    return found


def unit_in(heading: str) -> int:
    """The seconds in the unit that a heading such as 'Duration (hours)' or 'durationSec' names, or 0."""
    words = words_of(heading.replace("'s", ""))
    if heading.rstrip().lower().endswith("(s)") and "duration" not in words and "time" not in words:
        return 0
    named = [word for word in words if word in UNITS and (len(word) > 1 or word == words[-1]) and word != "second"]
    return UNITS[named[-1]] if named else 0
