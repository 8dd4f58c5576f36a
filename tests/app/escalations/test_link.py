"""The manufacturer's link: one case, and nothing else."""

import base64

import pytest

from app.escalations import replies
from tests.support.crawling import Page
from tests.support.fleet import inspect, make_bearing

pytestmark = pytest.mark.usefixtures("quick_pdf")
once = pytest.mark.sqlite_only


def attachment_ids(desk, case):
    return [file["id"] for reply in desk.case(case)["replies"] for file in reply["attachments"]]


def test_a_link_shows_its_own_case_and_nothing_else(ctx, desk, position, case):
    neighbour = make_bearing(ctx, bearing="2", serial="SN-OTHER", manufacturer="Maker A", lot="L-12")
    inspect(ctx, neighbour, locked=True, notes="OTHER notes")
    shown, left_out, theirs = desk.photo(position), desk.photo(position), desk.photo(neighbour)
    other_case = desk.open(neighbour)
    desk.issue(other_case, question="OTHER question").reply("OTHER reply", [("other.txt", b"x")])
    guest = desk.issue(case, left_out_photos=[left_out])
    file = {"name": "OTHER.txt", "content": base64.b64encode(b"x").decode()}
    desk.step(case, "replies", author="By phone", text="OTHER words", files=[file])

    page = guest.get()
    assert "SN-LOCKED" in page.text
    assert "OTHER" not in page.text
    assert (page.headers["Cache-Control"], page.headers["Referrer-Policy"]) == ("no-store", "same-origin")
    own = (guest.path, "/assets/", "/bootstrap/", "/static/", "data:", "#")
    assert [link for link in Page(page.text).links if not link.startswith(own)] == ["/"]
    assert guest.get(f"/photos/{shown}").mimetype == "image/jpeg"
    hidden = [f"/photos/{each}" for each in (left_out, theirs)]
    hidden += [f"/attachments/{each}" for c in (case, other_case) for each in attachment_ids(desk, c)]
    assert [guest.get(rest).status_code for rest in hidden] == [404] * 4
    assert guest.client.get(f"/escalations/{case}").location.startswith("/login")
    bearer = {"Authorization": f"Bearer {guest.path.rpartition('/')[2]}"}
    assert guest.client.get(f"/api/v1/escalations/{case}", headers=bearer).status_code == 401
    assert guest.client.get(guest.path[:-1]).status_code == 404


@pytest.mark.parametrize("ending", ["has expired", "has been withdrawn", "case was closed"])
def test_an_ended_link_opens_nothing_and_gives_a_typed_reply_back(desk, position, case, set_clock, ending):
    photo = desk.photo(position)
    guest = desk.issue(case, link_days=5)
    guest.reply("First.", [("method.txt", b"x")])
    parts = ["", "/dossier.pdf", f"/photos/{photo}", f"/attachments/{attachment_ids(desk, case)[0]}"]
    set_clock("2021-03-25T23:59")
    assert [guest.get(rest).status_code for rest in parts] == [200] * 4
    if "expired" in ending:
        set_clock("2021-03-26T00:00")
    elif "withdrawn" in ending:
        desk.post(f"escalation-links/{desk.case(case)['links'][0]['id']}/revoke")
    else:
        desk.step(case, "close", outcome="Done.")
        desk.step(case, "reopen", reason="Not done.")
        assert guest.get().status_code == 404
        desk.step(case, "close", outcome="Done.")
    assert [guest.get(rest).status_code for rest in parts] == [404] * 4
    late = guest.reply("An hour of typing.")
    assert (ending in late.text, "An hour of typing." in late.text, "SN-" in late.text) == (True, True, False)
    assert len(desk.case(case)["replies"]) == 1


def test_a_reply_answers_the_case_once_and_its_files_are_kept_as_downloads(desk, case, web):
    guest, markup = desk.issue(case), "<blink>बदलें</blink>"
    files = [("../../méthode.html", markup.encode()), ("photo\u202egpj.exe", bytes(range(256)))]
    assert [guest.reply(markup, files, author=markup).status_code for _ in range(2)] == [302, 302]
    answered = desk.case(case)
    (reply,) = answered["replies"]
    assert (answered["status"], reply["text"]) == ("answered", markup)
    assert [each["name"] for each in reply["attachments"]] == ["méthode.html", "photogpj.exe"]
    for file, (_, content) in zip(reply["attachments"], files, strict=True):
        download = desk.client.get(f"/api/v1/escalation-attachments/{file['id']}")
        assert (download.data, download.mimetype) == (content, "application/octet-stream")
        assert download.headers["Content-Disposition"].startswith("attachment")
    assert desk.notices() == [f"The manufacturer has replied on B1 P1 / 1 (ESC-{case})"]
    for page in (guest.get(), web("engineer").get(f"/escalations/{case}"), web("engineer").get("/inbox")):
        assert ("बदलें" in page.text, "blink" in Page(page.text).tags) == (True, False)


@once
@pytest.mark.parametrize(
    ("sizes", "reason"),
    [([0], "is empty"), ([1] * 6, "at most 5 files"), ([10_000_001, 9_000_000], "is over 10 MB")],
)
def test_a_reply_with_unfit_files_comes_back_with_its_text(desk, case, sizes, reason):
    refusal = desk.issue(case).reply("An hour of typing.", [("a.bin", bytes(size)) for size in sizes])
    assert (reason in refusal.text, "An hour of typing." in refusal.text) == (True, True)
    assert desk.case(case)["replies"] == []


@once
def test_only_a_real_link_may_send_a_large_upload(desk, case):
    guest, files = desk.issue(case), [("a.bin", bytes(10_000_000))] * 2
    assert guest.reply(files=files).status_code == 302
    guest.path += "x"
    assert guest.reply(files=files).status_code == 413


@once
def test_a_case_takes_a_bounded_number_of_replies_through_links(desk, case, monkeypatch):
    monkeypatch.setattr(replies, "MOST_REPLIES", 2)
    guest = desk.issue(case)
    assert [guest.reply(f"Reply {number}").status_code for number in range(3)] == [302, 302, 409]
