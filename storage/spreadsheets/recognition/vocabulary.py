"""The words of headings, by the idea that each stands for. Some are in German or French."""

from functools import cache

from core.travel.gazetteer import plain_name
from storage.spreadsheets.columns import BOOKINGS, EMPLOYEES, TIME_OFF, VISITS
from storage.spreadsheets.values.times import UNITS
from storage.spreadsheets.values.words import WITHOUT_UMLAUTS

FILLER, FOREIGN = "filler", "foreign"
_EVERYWHERE = {
    "job": "job,visit,work order,wo,order,task,ticket,appointment,appt,booking,call,case,activity,event,stop,delivery,"
    "request,session,inspection,incident,engagement,assignment,workshop,auftrag,auftrags,termin,einsatz,intervention,"
    "mission,prestation,rendez vous,rdv",
    "site": "site,customer,cust,client,account,acct,patient,company,business,store,property,premises,member,resident,"
    "tenant,service user,organisation,organization,recipient,outlet,facility,participant,consumer,kunde,kunden,firma,"
    "société,établissement",
    "staff": "employee,emp,staff,technician,tech,engineer,consultant,carer,caregiver,care worker,worker,rep,resource,"
    "driver,assignee,assigned to,assigned,allocated to,operative,installer,nurse,aide,cleaner,inspector,team member,"
    "staff member,trainer,facilitator,associate,adviser,advisor,auditor,mitarbeiter,mitarbeiterin,techniker,berater,"
    "beraterin,intervenant,formateur,collaborateur,salarié,lead consultant,lead auditor,lead trainer",
    "contact": "contact,ansprechpartner",
    "place": "location,place,where,destination,venue,standort,lieu",
    "id": "id,no,number,num,nr,ref,reference,code,key,uuid,identifier,nummer,numéro",
    "name": "name,nom",
    "first name": "first name,given name,forename,fname,vorname,prénom",
    "last name": "last name,surname,family name,lname,nachname,nom de famille",
    "address": "address,addr,street,adresse,strasse,anschrift,rue",
    "house": "house,building,haus",
    "2": "2,two,second,apt,suite,apartment",
    "3": "3",
    "city": "city,town,suburb,locality,municipality,village,ort,stadt,ville,commune",
    "region": "state,province,county,region,bundesland",
    "postcode": "postcode,post code,postal code,postal,zip,zip code,plz,postleitzahl,cp,eircode",
    "country": "country,country code,land,pays",
    "latitude": "latitude,lat",
    "longitude": "longitude,lon,lng,long",
    "coordinates": "coordinates,coords,coordinate,gps,geolocation,position,geometry",
    "phone": "phone,phone number,phone no,telephone,telephone number,tel,mobile,mobile number,cell,telefon",
    "date": "date,day,datum,tag,jour",
    "time": "time,when,timestamp,uhrzeit,zeit,heure",
    "start": "start,starts,begin,begins,kick off,kickoff,beginn,début",
    "end": "end,ends,finish,ende,fin",
    "from": "from,earliest,not before,after,no earlier than,not earlier than,on or after,von,ab,frühestens,frühester,"
    "frühestes,au plus tôt,à partir,après",
    "to": "to,until,latest,before,by,not after,no later than,not later than,on or before,through,thru,bis,spätestens,"
    "spätester,spätestes,au plus tard,avant,jusqu'au",
    "window": "window,slot,arrival,tw,promised",
    "due": "due,target",
    "duration": "duration,dur,length,effort,dauer,aufwand,durée",
    "unit": ",".join(unit for unit in UNITS if len(unit) > 1 and unit != "second"),
    "shift": "shift,working,rota",
    "measure": "unit,units,uom",
    "status": "status,outcome,stage,statut",
    "cancelled": "cancelled,canceled",
    "done": "done,completed,complete",
    "priority": "priority,urgency,priorität,priorité",
    "skills": "skill,skills,qualification,qualifications,certifications,trade,competency,competencies,kompetenzen,"
    "qualifikation,qualifikationen,compétence,compétences",
    # These may name skills, or only sort the office's business. The staff's skills tell which.
    "expertise": "expertise,specialty,specialties,speciality,specialities,specialism,specialisms,specialization,"
    "specializations,specialisation,specialisations,service line,service lines,practice area,practice areas,"
    "subject area,subject areas,content area,content areas,focus area,focus areas,area of expertise,"
    "areas of expertise,discipline,disciplines,fachgebiet,fachgebiete,schwerpunkt,schwerpunkte,spécialité,spécialités",
    "notes": "notes,note,comments,comment,instructions,description,details,remarks,bemerkung,bemerkungen,commentaire,"
    "commentaires",
    FILLER: "scheduled,sched,schedule,planned,plan,primary,main,home,estimated,est,expected,requested,required,the,of,"
    "at,on,in,is,c,s,and,for,local,full,display,service,work,line,1,one,shipping,ship,ship to,mailing,physical,geo,"
    "total,current,default,system,field,sales,special,preferred,booked,utc,deg,degrees,dt,pse,am,des,der,de,du,le,la",
    FOREIGN: "billing,bill,bill to,invoice,invoiced,created,creation,modified,updated,changed,entered,logged,raised,"
    "reported,received,actual,birth,dob,hire,hired,joined,last,previous,prior,next,old,original,emergency,kin,gp,"
    "manager,supervisor,payment,paid,closed,warranty,contract,expiry,travel,drive,clock,check,parent,type,email,mail,"
    "gate,door,access,alarm,po,purchase,marital,pickup,office,ip,web,zone,break,lunch,max,reason,approval,quote,"
    "booked on,requested on",
}
# What a word means in one kind of sheet alone. It wins over the above.
_IN_ROLE = {
    VISITS.title: {
        "confirmed": "confirmed,agreed,firm,fixed,locked,bestätigt,bestätigter,bestätigtes,vereinbarter,"
        "vereinbartes,fester,confirmé,confirmée,convenue,retenue",
        "job": "deliver,perform,execute,fulfil,fulfill,lieferung,durchführung,livraison,réaliser,à réaliser",
        "site": "school,school district,schule",
        "days": "days,tage,jours",
        "start": "opens",
        "end": "closes",
        "to": "deadline,limite,frist",
        FILLER: "billable,must,be,available,permitted,allowed,gewünschter,wunsch,geplanter,geplantes,demandé,"
        "souhaité,prévu,prévue",
    },
    EMPLOYEES.title: {
        "airport": "airport,airports,hub,iata,gateway,flies from,flies out of,fly from,flughafen,aéroport",
        "week": "week,weekly,wk,woche,wochen,semaine,hebdomadaire,hebdo",
        "fee": "rate,fee,cost,retainer,satz,honorar,pauschale,tarif,forfait,honoraires",
        "day rate": "daily rate,daily fee,daily cost,tagessatz,tageshonorar,taux journalier,tarif journalier,tjm",
        "place": "based,lives,wohnsitz,domicile",
        FILLER: "nearest,closest,departure,per,contractor,usd,eur,gbp,heimat,wohn,pro,par,résidence,départ,attache",
    },
    TIME_OFF.title: {
        "away": "out,off,away,leave,pto,vacation,holiday,absence,absent,ooo,out of office,time off,urlaub,urlaubs,"
        "abwesend,abwesenheit,abwesenheits,congé,congés",
        "start": "first,1st,starting,erster,premier",
        "end": "last,final,ending,letzter,dernier",
        "back": "back,return,returns,returning,resumes,back in office,back in the office,return to work,back to work,"
        "return to office,zurück,rückkehr,wieder da,retour,reprise",
        "staff": "who,person",
        "days": "days,tage,jours",
        "id": "nb,nombre,anzahl",
        "status": "approval",
        FILLER: "inclusive,incl,inclus,annual",
        FOREIGN: "request,requested,submitted,approved,at work",
    },
    BOOKINGS.title: {
        "staff": "traveler,traveller,passenger,pax,guest,reisender,reisende,passagier,voyageur,passager",
        "from": "depart,departs,departure,departing,dep,dept,origin,orig,leave,leaves,start,begin,abflug,abfahrt,"
        "abgang,beginn,début",
        "to": "arrive,arrives,arrival,arriving,arr,destination,dest,end,ankunft,ankunfts,ziel,nach,ende,arrivée,fin",
        "airport": "airport,iata,station,flughafen,aéroport,gare",
        "flight": "flight,flt,train,flug,zug,vol",
        "leg": "leg,segment,sector,coupon",
        "hotel": "hotel,property,lodging,accommodation,unterkunft",
        "car": "car,rental,hire,mietwagen,voiture",
        "check in": "check in,anreise",
        "check out": "check out,abreise",
        "pick up": "pick up,collection,abholung,prise en charge",
        "drop off": "drop off,return,inbound,rückflug,retour,rückgabe,restitution",
        "supplier": "vendor,supplier,carrier,airline,provider,company,operator,anbieter,leistungsträger,"
        "fluggesellschaft,compagnie,fournisseur,transporteur",
        "kind": "type,kind,category,product,mode,art,typ,leistung,produit",
        "price": "fare,airfare,price,cost,amount,charge,preis,betrag,kosten,prix,montant,tarif",
        "total": "total,gesamt,ttc",
        "reference": "pnr,locator,record locator,confirmation,conf,buchungscode,dossier",
        "booking": "booking,reservation,itinerary,buchung,buchungs",
        "ticket": "ticket,billet",
        FILLER: "travel,trip,air,outbound,reise,voyage,usd,eur,gbp,paid",
        FOREIGN: "booked,issue,issued,ticketed,base,tax,taxes,nightly,daily",
    },
}


@cache
def vocabulary(role: str) -> dict[str, str]:
    """The idea of each word or phrase, which is written without accents and spaces."""
    return {
        plain_name(form).replace("saint", "st").replace(" ", ""): idea
        for ideas in (_EVERYWHERE, _IN_ROLE.get(role, {}))
        for idea, phrases in ideas.items()
        for phrase in phrases.split(",")
        for form in (phrase, phrase.translate(WITHOUT_UMLAUTS))
    }
