"""Find a slot: offers for a visit, a series or a new client, or else the small changes that would let a visit in."""

from PySide6.QtWidgets import QWidget

from core.actions.booking import Answer, book, enquire, find_slots, offer_of, series_of, showing_its_days
from core.actions.result import RefusedError
from core.planners.edits import Offer, Remedy
from core.planners.progress import ProgressListener
from gui.document import Document, Selection
from gui.editing.enquiry_form import EnquiryForm
from gui.editing.mover import Mover
from gui.editing.offer_dialog import OfferDialog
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

        def offer(answer: Answer) -> None:
            self._offer(answer)

        if (wanted and wanted.repeat) or self._mover.can_change(name):
            self._jobs.run(_TITLE, lambda listener: find_slots(project, now, name, holder, listener), offer)

    def try_a_client(self, typed: dict[str, str] | None = None) -> None:
        """The form comes back as it was until something is booked or it is cancelled, so other wishes can be tried."""
        document = self._document
        if not (enquiry := EnquiryForm(self._window, document, typed or {}).enquiry()):
            return
        project, now = document.project, document.now

        def offer(answer: Answer | RefusedError) -> None:
            if isinstance(answer, RefusedError):
                tell(self._window, "Nothing can be offered.", str(answer))
            if isinstance(answer, RefusedError) or not self._offer(answer):
                self.try_a_client(enquiry.typed)

        def search(listener: ProgressListener) -> Answer | RefusedError:
            try:
                return enquire(project, now, enquiry.with_client, enquiry.name, listener)
            except RefusedError as refusal:  # what was typed must not be lost with it
                return refusal

        self._jobs.run(_TITLE, search, offer)

    def _offer(self, answer: Answer) -> bool:
        """Whether something was booked."""
        name = answer.wanted.id
        if not (answer.offers or answer.remedies):
            if not answer.is_cut_short:
                no_way = "" if answer.wanted.repeat else ", and no one small change lets it in"
                tell(self._window, f"{name} fits nowhere{no_way}.", str(answer.reason or ""))
            return False
        series = series_of(answer.project, name)
        dialog = OfferDialog(self._window, self._document, answer, has_a_series=bool(series))
        choice = dialog.chosen()
        if dialog.wants_the_series:
            self.find(series)
        return bool(choice and self._book(answer, choice, dialog.is_told.isChecked()))

    def _book(self, answer: Answer, choice: Offer | Remedy, is_told: bool) -> bool:
        document, offer = self._document, offer_of(choice)
        held_up = [str(push) for push in answer.pushes(choice) if push.holds_up_a_long_visit]
        if not (self._mover.is_wanted([], offer.wasted, held_up) and document.do(book, answer, choice, is_told)):
            return False
        document.said.emit(f"Booked {answer.wanted.id}: {document.money(offer.extra, signed=True)}.")
        document.select(Selection(next(iter(offer.places)), offer.first.team[0], day=offer.first.start.date()))
        return True
