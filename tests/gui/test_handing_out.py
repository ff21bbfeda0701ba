import email
import email.policy
from dataclasses import replace

from PySide6.QtGui import QImage

from core.actions.rearranging import rearrange
from core.actions.rounds import Share, giving
from core.model.wanted.transport import Booking, BookingKind
from core.model.wanted.visit import Status, Visit
from gui.history.outcomes_model import ACTUAL_START
from gui.shell import outputs
from storage.project.file import load_project
from tests.core.test_tickets import untimetabled
from tests.problems import MONDAY, at, on_a_road, person, planned

OFFICE = on_a_road(
    [person(email="ann@example.org"), person("Bo", "90")], [Visit("A", "5"), Visit("B", "6"), Visit("C", "90")]
)


def test_send_writes_a_draft_only_for_those_whose_week_has_changed(user, tmp_path, monkeypatch):
    monkeypatch.setattr(outputs, "folder_to_fill", lambda *_: tmp_path)
    user.open(OFFICE)
    QImage(40, 20, QImage.Format.Format_RGB32).save(str(tmp_path / "logo.png"))
    settings = user.go_to("Settings")
    user.expect(tmp_path / "logo.png")
    settings.logo.click()
    assert user.document.problem.settings.logo
    user.plan()
    user.commands.planning.publish.trigger()
    user.document.change_data("Delete", user.document.problem.without({"A"}))
    user.plan()
    user.expect("Cancel")
    user.commands.outputs.send_changed.trigger()
    user.wait()
    assert user.document.project.has_changed_since_publishing
    (path,) = tmp_path.glob("*.eml")
    message = email.message_from_bytes(path.read_bytes(), policy=email.policy.default)
    files = {part.get_filename(): part.get_payload(decode=True) for part in message.iter_attachments()}
    assert (message["To"], list(files)) == ("ann@example.org", ["Ann.pdf", "Ann.html", "Ann.ics"])
    assert ("- Dropped: 5, Mon 4 Jan" in message.get_body().get_content(), b"STATUS:CANCELLED" in files["Ann.ics"]) == (
        True,
        True,
    )
    user.commands.undo.trigger()  # Plan, which found nothing to change
    user.expect("OK")  # the deletion has been sent
    user.commands.undo.trigger()
    user.wait()
    assert (
        sum(e.is_cancelled for events in load_project(user.document.path).handed_out.values() for e in events.value)
        == 1
    )
    user.expect("E-mail drafts", "Count them as told")
    user.commands.outputs.notices.trigger()
    user.wait()
    assert ((tmp_path / "6.eml").exists(), bool(user.document.problem.visit["B"].told_from)) == (True, True)


def test_outcomes_are_recorded_and_a_missed_visit_is_carried_forward(user):
    user.open(OFFICE)
    user.plan()
    view = user.go_to("History", "Outcomes")
    rows = [each.visit.id for each in view.model.rows]
    view.model.setData(view.model.index(rows.index("A"), ACTUAL_START), "8:20")
    view.table.selectRow(rows.index("C"))
    user.click(view.carry)
    view.table.clearSelection()
    user.now = at(0, 18)
    user.click(view.done)
    visits = user.document.problem.visit
    assert [visits[name].status for name in "ABC"] == [Status.DONE, Status.DONE, Status.OPEN]
    assert ([each.state for each in view.model.rows if each.visit.id == "C"], visits["C"].earliest_date) == (
        ["missed"],
        at(1, 0).date(),
    )
    assert {visits[name].actual_start for name in "AB"} == {None, 30_000}
    assert user.go_to("History", "Figures").table.table.rows[0][1] == 3
    assert user.go_to("History", "Time sheets").table.table.rows[0][:3] == ["Ann", 2, 2]


def test_send_says_which_addresses_it_could_not_use(user, tmp_path, monkeypatch):
    monkeypatch.setattr(outputs, "folder_to_fill", lambda *_: tmp_path)
    user.open(OFFICE.with_records([person("Bo", "90", email="bo reed@example.org")]))
    user.plan()
    user.expect("OK")
    user.commands.outputs.send.trigger()
    user.wait()
    assert 'Bo: "bo reed@example.org" is not an e-mail address.' in user.answered[-1]


def test_a_hotel_that_changes_after_publishing_is_sent_to_its_guest(user, tmp_path, monkeypatch):
    monkeypatch.setattr(outputs, "folder_to_fill", lambda *_: tmp_path)
    hotel = Booking("Ann", BookingKind.HOTEL, "", "Far", at(1, 0), at(2, 0), reference="R1", address="Old Inn")
    user.open(untimetabled(days=3).with_records([hotel]))
    user.plan()
    publish, send = user.commands.planning.publish, user.commands.outputs.send_changed
    publish.trigger()

    def change(**fields):
        user.document.change_data("Edit", replace(user.document.problem, bookings=(replace(hotel, **fields),)))
        user.wait()

    assert not (publish.isEnabled() or send.isEnabled())
    change(reference="R2", address="New Inn")
    assert publish.isEnabled() and send.isEnabled()
    assert load_project(user.document.path).has_changed_since_publishing
    user.expect("Publish")
    send.trigger()
    user.wait()
    message = email.message_from_bytes((tmp_path / "Ann.eml").read_bytes(), policy=email.policy.default)
    gone, new = (line for line in message.get_body().get_content().splitlines() if line.startswith("- "))
    assert gone.startswith("- No longer booked: a hotel for Far") and gone.endswith("Old Inn, reference R1.")
    assert new.startswith("- Booked: a hotel for Far") and new.endswith("New Inn, reference R2.")
    assert not (publish.isEnabled() or load_project(user.document.path).has_changed_since_publishing)


def test_undoing_a_later_publishing_warns_that_what_was_sent_stands(user):
    user.open(OFFICE)
    user.plan()
    publish = user.commands.planning.publish
    publish.trigger()
    user.document.change_data("Delete", user.document.problem.without({"B"}))
    user.wait()
    publish.trigger()
    user.expect("OK")
    user.document.undo.undo()
    user.wait()
    assert "What you have printed or sent since then is not undone" in user.answered[-1]


def test_undoing_a_change_that_has_been_sent_names_those_who_have_it(user):
    problem = on_a_road([person(), person("Bo")], [Visit("V", "5", date=MONDAY, employees=("Ann",))])
    user.open(problem, planned(problem).plan)
    user.click(user.window.top_bar.publish)
    user.document.do(rearrange, giving(user.document.checked, [Share("V", "Ann")], "Bo"))
    bo = replace(user.document.problem.employee["Bo"], email="bo@example.org")
    user.document.change_data("Edit", user.document.problem.with_records([bo]))
    user.expect("Cancel")
    user.commands.outputs._offer_to_publish(["Ann", "Bo"], user.document.filter)
    user.document.undo.undo()  # the address, which nobody was sent
    user.wait()
    user.expect("OK")
    user.document.undo.undo()
    user.wait()
    assert "handed out this change already, to Ann and Bo" in user.answered[-1]
