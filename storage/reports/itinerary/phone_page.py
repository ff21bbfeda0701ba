"""Itineraries as one web page for a phone. It needs no script and no other file."""

from collections.abc import Sequence
from html import escape

from core.model.planning.plan import StepKind
from core.model.wanted.names import name_and_number_of
from storage.formats.pages import text
from storage.formats.style import Style
from storage.reports.itinerary.itineraries import footnote, whole_days_caption
from storage.reports.wording.links import phone_link, route_link
from storage.reports.wording.schedule import Entry, Schedule
from storage.reports.wording.travel_details import travel_details

_LOOK = """
:root { color-scheme: light dark; --line: #8885; --accent: #2f6fdb }
body { font: 17px/1.4 system-ui, sans-serif; max-width: 34em; margin: auto; padding: 12px; overflow-wrap: anywhere }
h1 { font-size: 1.4em; margin: .6em 0 0 } h2 { font-size: 1.1em; margin: 1.4em 0 .4em } p { margin: .2em 0 }
.stop { border: 1px solid var(--line); border-left: 4px solid var(--accent); border-radius: 8px; padding: 8px 12px }
.aside { font-size: .85em; opacity: .8; margin: .5em 0 .5em 16px } .stop + .stop { margin-top: 8px }
a { display: inline-block; margin: 6px 6px 0 0; padding: 10px 14px; border-radius: 8px; text-decoration: none;
    border: 1px solid var(--line); color: inherit }
.stop a { background: var(--accent); color: white; border: 0 }
"""


def phone_page(schedule: Schedule, names: Sequence[str], style: Style, last_words: str = "") -> str:
    problem, parts = schedule.problem, [f"<p>{text(whole_days_caption(schedule))}</p>"] if schedule.filter else []
    period = style.period(problem.first_day, problem.days[-1])
    for n, name in enumerate(names):
        days = schedule.days(name)
        parts += [f"<h1>{text(name)}</h1><p>{text(' '.join(filter(None, (problem.settings.office_name, period))))}</p>"]
        parts += [f'<a href="#d{n}-{day}">{style.day(day)}</a>' for day in days] or ["<p>Nothing is planned.</p>"]
        for day, entries in days.items():
            parts += [f'<h2 id="d{n}-{day}">{style.long_day(day)}</h2>', *(_entry(schedule, e, style) for e in entries)]
        parts.append(f'<p class="aside">{text(footnote(schedule, schedule.entries(name)))}</p>')
    parts += [f'<p class="aside">{text(last_words)}</p>'] if last_words else []
    title = text(f"{names[0]}, {period}" if len(names) == 1 else period)
    head = '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
    body = "\n".join(parts)
    return (
        "<!DOCTYPE html>\n<html "
        f'lang="en"><head>{head}<title>{title}</title><style>{_LOOK}</style></head>\n<body>{body}</body></html>\n'
    )


def _entry(schedule: Schedule, entry: Entry, style: Style) -> str:
    step, visit, site = entry.step, entry.visit, entry.site
    times = "Night" if step.kind is StepKind.NIGHT else style.times(step.start, step.end)
    if not (visit and site):
        return f'<p class="aside">{times} {text(", ".join((entry.title, *travel_details(schedule, entry, style))))}</p>'
    lines = (
        name_and_number_of(visit),
        site.full_address,
        site.contact,
        *entry.remarks,
        *schedule.printed_extras(entry),
        visit.notes,
        site.notes,
    )
    links = {"Navigate": route_link([site], entry.employee.transport), f"Call {site.phone}": phone_link(site.phone)}
    buttons = "".join(f'<a href="{escape(link)}">{text(words)}</a>' for words, link in links.items() if link)
    about = "".join(f"<p>{text(line)}</p>" for line in lines if line)
    return f'<div class="stop"><p><b>{times} {text(site.name)}</b></p>{about}{buttons}</div>'
