"""Find a slot: offers for a visit, a series or a new client, or else the small changes that would let a visit in."""

from datetime import datetime

from PySide6.QtWidgets import QWidget

from core.actions.booking import Answer, book, find_slots, offer_of, series_of, showing_its_days
from core.actions.lasting import keep_as_booked
from core.actions.result import Result
from core.model.diary.project import Project
from core.model.wanted.names import full_name_of
from core.planners.edits import place_in
from gui.document import Document, Selection
from gui.editing.booking_form import BookingForm
from gui.editing.mover import Mover
from gui.editing.offer_words import fits_nowhere
from gui.editing.offers import OfferDialog, Offers
from gui.jobs import Jobs
from gui.widgets.basics import tell

_TITLE = "Find a slot"


class SlotFinder:
    def __init__(self, window: QWidget, document: Document, jobs: Jobs, mover: Mover) -> None:
        self._window, self._document, self._jobs, self._mover = window, document, jobs, mover

    def find(self, name: str, holder: str = "") -> None:
        """For a visit or a series."""
        document = self._document
        document.follow_the_clock()
        if (showing := showing_its_days(document.project, document.now, name)) is not document.project:
            document.look(showing)
        project, now, wanted = document.project, document.now, document.visit(name)
        if (wanted and wanted.repeat) or self._mover.can_change(name):
            self._jobs.run(_TITLE, lambda listener: find_slots(project, now, name, holder, listener), self._offer)

    def take_a_call(self, site: str = "") -> None:
        """The form comes again for the same client if they have another visit to book."""
        typed = {"site": site}
        while typed:
            typed = BookingForm(self._window, self._document, self._jobs, self._book, typed).more_to_book()

    def _offer(self, answer: Answer) -> None:
        if not (answer.offers or answer.remedies):
            if not answer.is_cut_short:
                tell(self._window, fits_nowhere(answer), str(answer.reason or ""))
            return
        series = series_of(answer.project, answer.wanted.id)
        dialog = OfferDialog(self._window, self._document, answer, has_a_series=bool(series))
        choice = dialog.chosen()
        if dialog.wants_the_series:
            self.find(series)
        elif choice:
            self._book(answer, dialog.offers)

    def _book(self, answer: Answer, offers: Offers) -> bool:
        document, choice = self._document, offers.chosen
        offer, held_up = offer_of(choice), [str(p) for p in answer.pushes(choice) if p.holds_up_a_long_visit]

        def booking(project: Project, now: datetime) -> Result:
            booked = book(project, now, answer, choice, offers.is_told.isChecked())
            if not offers.lasts.isChecked():
                return booked
            kept = keep_as_booked(booked.project, now, [booked.project.shown.keys[visit] for visit in offer.places])
            return Result(booked.label, kept.project, (*booked.notes, *kept.notes))

        if not (self._mover.is_wanted([], offer.wasted, held_up) and document.do(booking)):
            return False
        document.said.emit(f"Booked {full_name_of(answer.wanted)}: {document.money(offer.extra, signed=True)}.")
        first = offer.first  # it is found by its place, since a series that is kept from here on may get new ids
        plan = document.checked.plan
        booked = next((visit for visit in (*offer.places, *plan.attendance) if place_in(plan, visit) == first), "")
        document.select(Selection(booked, first.team[0], day=first.start.date()))
        return True
