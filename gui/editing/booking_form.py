"""Book while the customer is on the phone: who, where and what, and beside that the slots. Nothing is saved before."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import timedelta
from itertools import count

from PySide6.QtWidgets import QCheckBox, QComboBox, QDialogButtonBox, QFormLayout, QLineEdit, QVBoxLayout, QWidget

from core.actions.booked_times import on_the_weekdays_of
from core.actions.booking import Answer, enquire
from core.actions.result import RefusedError
from core.model.diary.project import Project
from core.model.wanted.areas import area_of
from core.model.wanted.names import full_name_of
from core.model.wanted.own_ids import numbered_id
from core.model.wanted.site import Point, Precision, Site
from core.model.words import folded, listed
from core.planners.progress import ProgressListener
from core.travel.estimate import great_circle_km
from core.travel.places import is_far_out, town_choices
from gui.document import Document, Selection
from gui.editing.offer_words import fits_nowhere
from gui.editing.offers import Offers
from gui.jobs import Jobs
from gui.tables.editors import Editor, editor_for, put_text, text_in
from gui.tables.model import conventions_in, text_of
from gui.tables.readings import Readings
from gui.widgets.basics import STRETCH, Dialog, button, column, label, row
from storage.spreadsheets.columns import SITES, VISITS
from storage.spreadsheets.edits import EditError, edited

# The fields of the site and of the visit, each with its caption.
_WHERE = {
    "address": "Address",
    "city": "Town",
    "postcode": "Postcode",
    "area": "Area",
    "wishes": "Wishes",
    "phone": "Phone",
    "email": "Email",
}
_WHAT = {
    "type": "Type",
    "duration": "Minutes",
    "needs": "Skills",
    "people": "People",
    "priority": "Priority",
    "date": "On",
    "earliest_date": "Not before",
    "latest_date": "Not after",
    "earliest_start": "Start from",
    "latest_start": "Start by",
    "repeat": "Repeat",
    "notes": "Notes",
}
_RARE = "email", "people", "priority", "earliest_date", "latest_date"
_CONTACT = "phone", "email"
_OF_THE_PLACE = "address", "city", "postcode"
_HINTS = {"date": "Any day", "earliest_start": "Any time", "latest_start": "Any time", "repeat": "Just once"}
_MOST_TOWNS = 6
_NEIGHBOURS_KM = 25
_WAITING = "Find a slot shows who could go and when. Nothing is saved until you book."


class BookingForm(Dialog):
    def __init__(
        self,
        parent: QWidget,
        document: Document,
        jobs: Jobs,
        book: Callable[[Answer, Offers], bool],
        typed: Mapping[str, str],
    ) -> None:
        """`book` says whether the chosen offer was booked. `typed` has the texts with which the form starts."""
        super().__init__(parent, "Book by phone", "Find a slot")
        self._document, self._jobs, self._book, self._known = document, jobs, book, Site("")
        self._answer: Answer | None = None
        self.offers: Offers | None = None
        self._search = 0  # counts the changes, so that the answer to an earlier state of the form is dropped
        columns = (
            {"site": VISITS.column["site"]}
            | {f: SITES.column[f] for f in _WHERE}
            | {f: VISITS.column[f] for f in _WHAT}
        )
        self.editors: dict[str, Editor] = {field: editor_for(each, document.problem) for field, each in columns.items()}
        self._form, self.more = QFormLayout(), QCheckBox("All fields")
        self._form.setVerticalSpacing(4)
        for field, caption in ({"site": "Name"} | _WHERE | _WHAT).items():
            self._form.addRow(label(caption), editor := self.editors[field])
            (editor.textChanged if isinstance(editor, QLineEdit) else editor.currentTextChanged).connect(self._on_edit)
        self._readings = Readings(self, document, VISITS, {field: self.editors[field] for field in _WHAT})
        self.town, self._towns = QComboBox(), dict[Point, str]()
        self.town.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self._form.insertRow(list(self.editors).index("city") + 1, label("Which one?"), self.town)
        self._form.setRowVisible(self.town, False)
        self.town.activated.connect(self._find)
        self.more.toggled.connect(self._show_rows)
        self.problem, self.status = label("", "bad", wraps=True), label(_WAITING, "muted", wraps=True)
        self.later = button("A &week later", self._look_later)
        self.save = button("&Save without a slot", self._save)
        self.another = QCheckBox("Then book a&nother for them")
        self._right, left = QVBoxLayout(), column(self._form, self.more)
        left.setFixedWidth(340)
        self._right.addWidget(self.problem)
        self._right.addWidget(self.status, 1)
        self.body.addLayout(both := row(left), 1)
        both.addLayout(self._right, 1)
        both.setSpacing(16)
        for extra in (self.save, self.later):
            self.buttons.addButton(extra, QDialogButtonBox.ButtonRole.ResetRole)
        self.travel_note = label("", "muted")
        self.body.addLayout(row(self.another, STRETCH, self.travel_note))
        for field, text in typed.items():
            put_text(self.editors[field], text)
        self._on_edit()
        if "repeat" in typed:  # it follows a booking for the same client
            self.status.setText(f"That is saved. What else does {typed['site']} need? Cancel ends here.")
        self.editors["type" if typed["site"] else "site"].setFocus()
        self.resize(1120, 560)

    def more_to_book(self) -> dict[str, str]:
        """Shows the form. If the client has another visit to book, it gives the texts that the next form keeps."""
        is_saved = self.is_accepted()
        self._search += 1
        if self._jobs.is_busy and self._jobs.title == self.windowTitle():
            self._jobs.stop()
        return {field: self._text(field) for field in ("site", "repeat") if is_saved and self.another.isChecked()}

    def accept(self) -> None:
        """The first press finds slots, and the next books the chosen one."""
        if self._answer is None or self.offers is None:
            self._find()
        elif self._book(self._answer, self.offers):
            super().accept()
        else:
            self._on_edit()

    def _text(self, field: str) -> str:
        return text_in(self.editors[field]).strip()

    def _on_edit(self) -> None:
        problem, name = self._document.problem, folded(self._text("site"))
        known = next((site for site in problem.sites if folded(site.name) == name), Site(""))
        was, self._known = self._known, known
        for field in _WHERE if known != was else ():
            if self._text(field) == text_of(SITES.column[field], was):
                put_text(self.editors[field], text_of(SITES.column[field], known))
        visit_type = problem.types.named(self._text("type"))
        for field, editor in self.editors.items():
            given = text_of(VISITS.column[field], visit_type) if visit_type and field in visit_type.gives else ""
            usual = str((known.duration or VISITS.defaults["duration"]) // 60) if field == "duration" else ""
            if isinstance(editor, QLineEdit):
                editor.setPlaceholderText(given or usual or _HINTS.get(field, ""))
        self._search += 1
        self._show(None, _WAITING)
        self._show_rows()

    def _show_rows(self) -> None:
        problem = self._document.problem
        unused = ["needs"] * (not problem.skill_names) + ["area"] * (not any(e.areas for e in problem.employees))
        unused += ["wishes"] * (not any(site.wishes for site in problem.sites))
        for field, editor in self.editors.items():
            is_rare = field in (*_RARE, *unused)
            self._form.setRowVisible(editor, not is_rare or self.more.isChecked() or bool(self._text(field)))

    def _show(self, answer: Answer | None, status: str = "") -> None:
        if self.offers:
            self.offers.hide()
            self.offers.deleteLater()
        self._answer, self.offers = answer, None
        if answer and (answer.offers or answer.remedies):
            self.offers = Offers(self._document, answer)
            self.offers.list.activated.connect(self.accept)
            self._right.addWidget(self.offers, 1)
        self.problem.setText("")
        self.travel_note.setText(self._on_a_new_contact() or (_on_its_place(answer) if answer else ""))
        self.status.setText(status)
        self.status.setVisible(not self.offers)
        self.yes.setText("Book" if self.offers else "Find a slot")
        self.yes.setEnabled(True)
        self.yes.setDefault(True)  # which it loses if it is disabled while it has the focus
        self.later.setVisible(answer is not None and not (self._text("date") or self._text("repeat")))

    def _on_a_new_contact(self) -> str:
        known = (getattr(self._known, field) for field in _CONTACT if getattr(self._known, field) != self._text(field))
        replaced = listed(filter(None, known))
        return replaced and f"This replaces {replaced} for all visits to {self._known.name}."

    def _filled_in(self) -> tuple[Project, str] | None:
        """The project with the client and the visit, and that visit's id. None once the form has said what is wrong."""
        try:
            project = self._with_the_site()
            self._complete_the_type()
            texts = {field: self._text(field) for field in ("site", *_WHAT) if self._text(field)}
            texts["id"] = _unused_id(project, self._known.name or " ".join(texts["site"].split()))
            if "repeat" in texts and not {"date", "earliest_date"} & texts.keys():
                texts["repeat_from"] = self._document.now.date().isoformat()
            after = edited(project, VISITS, [(None, texts)], conventions_in(self._document))
        except EditError as error:
            self.problem.setText(str(error))
            return None
        visit = after.problem.visit[texts["id"]]
        if visit.repeat and visit.date:  # "on Friday, every week"
            after = replace(after, problem=after.problem.with_records([on_the_weekdays_of(visit, [visit.date])]))
        return after, visit.id

    def _complete_the_type(self) -> None:
        """Half a type's name would give a visit without its length and its skills."""
        problem, typed = self._document.problem, folded(self._text("type"))
        if not (typed and problem.visit_types) or typed in map(folded, problem.type_names):
            return
        meant = [name for name in problem.type_names if f" {typed}" in f" {folded(name)}"]
        if len(meant) == 1:
            put_text(self.editors["type"], meant[0])
        elif meant:
            raise EditError(f"Which type is it: {listed(meant, 'or')}?")
        elif not self._text("duration"):
            choices = listed(problem.type_names, "or")
            raise EditError(f'There is no type "{self._text("type")}". Choose {choices}, or give its Minutes.')

    def _with_the_site(self) -> Project:
        project, name, known = self._document.project, self._text("site"), self._known
        if not name:
            raise EditError("Give the client's name.")
        texts = {
            field: self._text(field) for field in _WHERE if self._text(field) != text_of(SITES.column[field], known)
        }
        if known.name:
            if known.full_address and not texts.keys().isdisjoint(_OF_THE_PLACE):
                raise EditError(
                    f"There is already a {known.name}, at {known.full_address}. If this is someone else, add something "
                    "to the name. If they have moved, change their address under Sites."
                )
            return edited(project, SITES, [(known, texts)], conventions_in(self._document)) if texts else project
        if texts.keys().isdisjoint(_OF_THE_PLACE):
            raise EditError("Give their address, with the town or the postcode.")
        project = edited(project, SITES, [(None, texts | {"name": name})], conventions_in(self._document))
        site = next(site for site in project.problem.sites if site.name not in self._document.problem.site)
        if not (site.point or project.problem.street_map or project.problem.travel_tables):
            raise EditError("That place was not found. Give the nearest town, which is enough for now.")
        site = self._in_its_area(self._in_the_chosen_town(site))
        return replace(project, problem=project.problem.with_records([site]))

    def _in_the_chosen_town(self, site: Site) -> Site:
        """Where its town could be several places, the form lists them, the nearest to the other sites first."""
        is_in_doubt = site.located_by is Precision.GUESS and not self._document.problem.street_map
        towns = (
            dict(list(town_choices(site, self._document.problem.sites).items())[:_MOST_TOWNS]) if is_in_doubt else {}
        )
        if towns != self._towns:
            self._towns = towns
            self.town.clear()
            self.town.addItems(list(towns.values()))
        self._form.setRowVisible(self.town, bool(towns))
        if not towns:
            return site
        latitude, longitude = list(towns)[self.town.currentIndex()]
        chosen = replace(site, latitude=latitude, longitude=longitude, located_by=Precision.TOWN)
        return (
            replace(chosen, located_by=Precision.GUESS) if is_far_out(chosen, self._document.problem.sites) else chosen
        )

    def _in_its_area(self, site: Site) -> Site:
        """A site without one is open to everyone. It gets that of the nearest site, if that is near and has one."""
        problem = self._document.problem
        if area_of(site, problem.settings) or not (site.point and any(each.areas for each in problem.employees)):
            return site
        homes, here = {employee.start for employee in problem.employees}, site.point
        others = ((other, area_of(other, problem.settings)) for other in problem.sites)
        near = (
            (great_circle_km(here, o.point), area) for o, area in others if o.point and (area or o.name not in homes)
        )
        km, area = min(near, default=(0.0, ""))
        area = area if km <= _NEIGHBOURS_KM else ""
        if isinstance(editor := self.editors["area"], QLineEdit):
            editor.setPlaceholderText(f"{area}, as its neighbour" if area else "None: open to everyone")
        return replace(site, area=area)

    def _find(self) -> None:
        self._document.follow_the_clock()
        self._readings.show()
        if self._jobs.is_busy:
            self.problem.setText(f"{self._jobs.title} is still at work. Try again in a moment.")
            return
        if not (filled_in := self._filled_in()):
            return
        project, now, search = self._document.project, self._document.now, self._search

        def work(listener: ProgressListener) -> Answer | RefusedError:
            try:
                return enquire(project, now, *filled_in, listener)
            except RefusedError as refusal:
                return refusal

        def show(answer: Answer | RefusedError) -> None:
            if search == self._search and isinstance(answer, RefusedError):
                self._show(None, f"Nothing can be offered. {answer}")
            elif search == self._search and isinstance(answer, Answer):
                is_open = not (self._text("date") or self._text("repeat") or self._text("earliest_date"))
                self._show(answer, f"{fits_nowhere(answer)} {answer.reason or ''}")
                (self.offers.list if self.offers else self.yes).setFocus()
                if is_open and not answer.offers and answer.project.problem.first_day <= now.date():
                    self._look_later()  # what is left of this week has no room

        self._show(None, "Looking for slots…")
        self.yes.setEnabled(False)
        self._jobs.run(self.windowTitle(), work, show)

    def _look_later(self) -> None:
        if self._answer:
            put_text(self.editors["earliest_date"], (self._answer.project.problem.days[-1] + timedelta(1)).isoformat())
            self._find()

    def _save(self) -> None:
        if filled_in := self._filled_in():
            project, name = filled_in
            self._document.change(f"Add {full_name_of(project.problem.visit[name])}", project)
            self._document.select(Selection(name))
            super().accept()


def _on_its_place(answer: Answer) -> str:
    """Sites that were placed by their town alone all stand on one spot, and may be in the wrong town."""
    problem = answer.project.problem
    site = problem.site[answer.wanted.site]
    if site.located_by is Precision.GUESS and is_far_out(site, problem.sites):
        return f"This {site.city} is far from your other sites. If theirs is another, give a town near it."
    is_measured = problem.street_map or any(site.name in table.index for table in problem.travel_tables)
    if is_measured or not site.located_by.may_be_shared:
        return ""
    if not any(other.point == site.point and other.name != site.name for other in problem.sites):
        return ""
    place = site.postcode if site.located_by is Precision.POSTCODE else site.city or site.postcode
    return f"Without a street map, no driving time is counted within {place}."


def _unused_id(project: Project, site: str) -> str:
    """The customer gives no job number, so it gets an id that is never shown."""
    taken = set(map(folded, (*project.problem.visit, *project.diary.ids_in_use)))
    return next(name for n in count(1) if folded(name := numbered_id(site, n)) not in taken)
