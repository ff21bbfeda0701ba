"""The offers or the remedies of an answer to choose from, and under them all that the chosen one does."""

from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QCheckBox, QDialogButtonBox, QPlainTextEdit, QVBoxLayout, QWidget

from core.actions.booking import Answer, offer_of
from core.actions.telling import to_tell
from core.model.wanted.names import full_name_of
from core.model.words import counted, listed
from core.planners.checked_plan import as_it_stands, checked
from core.planners.edits import Offer, Remedy, is_urgent
from gui.document import Document
from gui.editing import offer_words
from gui.widgets.basics import Dialog, button, label
from gui.widgets.table_view import TableView
from storage.formats.table import Table
from storage.reports.wording.flight_news import everyones_flight_news
from storage.reports.wording.schedule import Schedule

_LINES_IN_FULL = 4
_MANY_LINES = 8  # for the visits of a series, or the flights and nights of a trip


class OfferDialog(Dialog):
    def __init__(self, parent: QWidget, document: Document, answer: Answer, *, has_a_series: bool = False) -> None:
        """`has_a_series`: the visit is one of a series, which can be asked about instead."""
        super().__init__(parent, "Find a slot", "Book" if answer.offers else "Make this change")
        self.offers, self.wants_the_series = Offers(document, answer), False
        self.offers.list.activated.connect(self.accept)
        self.body.addWidget(self.offers)
        if has_a_series:
            self.series = button("Whole &series…", self._ask_for_the_series)
            self.buttons.addButton(self.series, QDialogButtonBox.ButtonRole.ResetRole)
        self.offers.list.setFocus()
        self.resize(self.offers.sizeHint() + QSize(50, 80))

    def chosen(self) -> Offer | Remedy | None:
        """Shows the dialog."""
        return self.offers.chosen if self.is_accepted() else None

    def _ask_for_the_series(self) -> None:
        self.wants_the_series = True
        self.reject()


class Offers(QWidget):
    def __init__(self, document: Document, answer: Answer) -> None:
        super().__init__()
        self._document, self._answer = document, answer
        self._choices: tuple[Offer | Remedy, ...] = answer.offers or answer.remedies
        self._offers = [offer_of(choice) for choice in self._choices]
        self._pushes = [answer.pushes(choice) for choice in self._choices]
        week, plan = answer.project.week, answer.project.plan
        has_trips = any(employee.goes_on_trips for employee in week.employees)
        self._flown_before = as_it_stands(week, plan).plan if plan and has_trips else None
        self.list, self.in_full = TableView(), QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.is_told = QCheckBox()
        self.list.show_table(self._table())
        self.list.setSelectionMode(TableView.SelectionMode.SingleSelection)
        self.list.selectionModel().currentRowChanged.connect(self._show_in_full)
        self.list.selectRow(0)
        lines = _MANY_LINES if answer.wanted.repeat or has_trips else _LINES_IN_FULL
        self.in_full.setFixedHeight(lines * self.fontMetrics().lineSpacing() + 24)
        self.in_full.setAccessibleName("The chosen offer in full")
        self.about = label(" ".join(self._about()), wraps=True)
        self.is_told.setChecked(answer.addition is not None)
        self.lasts = QCheckBox("&Keep these people and days, and about these times, in later weeks")
        self.lasts.setChecked(bool(answer.wanted.repeat and answer.addition))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self.about, self.list, self.in_full, self.is_told, self.lasts):
            layout.addWidget(widget)
        self.lasts.setVisible(bool(answer.wanted.repeat))
        for n in range(len(self.list.table.headings)):  # a change is read in full, however long it is
            width = max(self.list.sizeHintForColumn(n) + 14, self.list.horizontalHeader().sectionSizeHint(n))
            self.list.setColumnWidth(n, width)

    def sizeHint(self) -> QSize:
        width = sum(map(self.list.columnWidth, range(len(self.list.table.headings))))
        rows = (len(self._offers) + 1) * self.list.verticalHeader().defaultSectionSize()
        return QSize(max(570, width), rows + self.in_full.height() + 100)

    @property
    def chosen(self) -> Offer | Remedy:
        return self._choices[self.list.currentIndex().row()]

    def _about(self) -> list[str]:
        answer, wanted, week = self._answer, self._answer.wanted, self._answer.project.week
        name = full_name_of(wanted)
        name += "" if wanted.site in name else f" at {wanted.site}"
        if answer.remedies:
            about = [f"{name} fits nowhere as things are. Any of these lets it in. The first asks the least."]
        elif wanted.repeat:
            period = self._document.style.period(week.first_day, week.days[-1])
            about = [f"{name} has {counted(len(answer.visits), 'visit')} to place in {period}."]
            about += [f"Not all of them fit. {answer.reason}"] if answer.reason else []
            if days := answer.waiting_elsewhere(self._document.now.date()):
                elsewhere = listed(map(self._document.style.day, days), most=3)
                about += [f"Its visits on {elsewhere} follow only if you keep these people."]
        else:
            period = self._document.style.period(week.first_day, week.days[-1])
            about = [f"Places for {name} in {period}, the {'soonest' if is_urgent(wanted) else 'cheapest'} first."]
        if not answer.has_a_plan:
            but = ", but for the visits of regulars, which are placed when you book" if answer.project.plan else ""
            about.append(f"These days have no plan yet, so everyone counts as free{but}.")
        about += ["The search was stopped, so there may be more."] if answer.is_cut_short else []
        return [*about, "Nothing is saved until you book."] if answer.addition else about

    def _table(self) -> Table:
        answer, offers, style = self._answer, self._offers, self._document.style
        columns: dict[str, list[object]] = {}
        if answer.remedies:
            columns["Change"] = [offer_words.change_text(answer, remedy, style) for remedy in answer.remedies]
        columns["Who"] = [listed(offer.people, most=4) for offer in offers]
        if answer.wanted.repeat:
            columns["Days"] = [offer_words.days_text(offer, style) for offer in offers]
            columns["Start"] = [offer_words.times_text(offer, style) for offer in offers]
            columns["Visits that fit"] = [f"{len(offer.places)} of {len(answer.visits)}" for offer in offers]
        else:
            columns["Day"] = [style.day(offer.first.start.date()) for offer in offers]
            columns["Start"] = [style.time(offer.first.start) for offer in offers]
        columns["Extra cost"] = [self._document.money(offer.extra, signed=True) for offer in offers]
        if any(effects := list(map(partial(offer_words.effects_in_brief, answer), offers, self._pushes))):
            columns["Other effects"] = list(effects)
        return Table("", list(columns), list(zip(*columns.values(), strict=True)))

    def _show_in_full(self) -> None:
        n, style = self.list.currentIndex().row(), self._document.style
        choice = self._choices[n]
        change = [offer_words.change_in_full(self._answer, choice, style)] if isinstance(choice, Remedy) else []
        lines = offer_words.offer_in_full(self._answer, self._offers[n], self._pushes[n], style)
        self._show_the_window(self._offers[n])
        self.in_full.setPlainText("\n".join((*change, *lines, *self._travel_news(self._offers[n]))))

    def _show_the_window(self, offer: Offer) -> None:
        """That is what the customer is to hear, and not the minute. For a series it covers every day's."""
        plan = offer.plan.without_visits(offer.plan.attendance.keys() - offer.places.keys())
        told = to_tell(self._answer.project.week, plan, self._answer.since)
        windows = [(visit.told_from, visit.told_until) for visit in told if visit.told_from and visit.told_until]
        on_one_day = [[end - (own[0].date() - windows[0][0].date()) for end in own] for own in windows]
        ends = [end for own in on_one_day for end in own]
        what = self._document.style.times(min(ends), max(ends)) if ends else "when"
        self.is_told.setText(f"The customer is &told {what} and who comes, and is to be rung if that changes")

    def _travel_news(self, offer: Offer) -> list[str]:
        """The flights and nights that it changes."""
        if self._flown_before is None:
            return []
        schedule = Schedule(checked(self._answer.project.week, offer.plan))
        return everyones_flight_news(schedule, self._flown_before, self._document.style)
