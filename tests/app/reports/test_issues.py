import hashlib
import io
import sqlite3
from uuid import uuid4

import pytest
from PIL import ExifTags, Image
from pypdf import PdfReader

from app.core import events
from app.core.errors import Conflict
from app.core.storage import get_file
from app.inspections.models import Observation
from app.inspections.recording import revise_observation
from app.photos.storing import store_photo
from app.reports import issues
from app.reports.issues import inspection_pdf, issue_pdf, issue_report, issues_of, store_waiting_issues
from tests.support.fleet import SOUND, inspect, make_bearing


def approve(ctx, inspection):
    engineer = ctx.acting_as("engineer")
    inspection.review, inspection.reviewer_id, inspection.reviewed_at = "approved", engineer.user_id, ctx.now
    ctx.session.flush()
    events.inspection_approved.send(engineer, inspection_id=inspection.id)
    ctx.session.commit()
    return issues_of(ctx, inspection.id)[0]


def add_photo(ctx, inspection, **about):
    picture = io.BytesIO()
    Image.new("RGB", (400, 300), "grey").save(picture, "JPEG", comment=uuid4().hex)
    place = {"record": inspection.uuid, "bridge": "B1", "support": "P1", "bearing": "1"}
    photo, _ = store_photo(ctx, uuid4(), picture.getvalue(), place | about)
    ctx.session.commit()
    return photo


def correct(ctx, **values):
    current = ctx.session.query(Observation).filter_by(superseded=False).one()
    revise_observation(ctx, current.id, values, "Misread")
    ctx.session.commit()


@pytest.fixture
def inspection(ctx):
    return inspect(ctx.acting_as("inspector"), make_bearing(ctx), **SOUND, notes="As first written")


def test_what_is_filed_is_what_was_approved_whatever_follows(ctx, inspection, text_of):
    add_photo(ctx, inspection, caption="In time")
    issue = approve(ctx, inspection)
    add_photo(ctx, inspection, caption="Too late")
    correct(ctx, locked=True, notes="Rewritten")
    store_waiting_issues(ctx)
    pdf = issue_pdf(ctx, issue)
    text = text_of(pdf)
    assert all(part in text for part in ("Issue 1", "As first written", "In time", "Inspector", "Engineer"))
    assert not any(part in text.lower() for part in ("too late", "rewritten", "draft", "immediate action"))
    assert hashlib.sha256(pdf).hexdigest() == issue.sha256


@pytest.mark.sqlite_only
def test_a_correction_is_a_draft_until_approved_and_then_a_new_issue(ctx, inspection, text_of):
    first = approve(ctx, inspection)
    filed = inspection_pdf(ctx, inspection)
    correct(ctx, locked=True)
    assert "Draft. It holds corrections" in text_of(inspection_pdf(ctx, inspection))
    approve(ctx, inspection)
    text = text_of(inspection_pdf(ctx, inspection))
    assert all(part in text for part in ("It replaces issue 1", "Immediate action", "Misread"))
    assert issue_pdf(ctx, first) == filed


@pytest.mark.sqlite_only
def test_the_database_is_free_for_writers_while_the_pdf_is_made(ctx, inspection, monkeypatch):
    print_inspection, could_write = issues.print_inspection, []

    def watched(settings, content):
        other = sqlite3.connect(settings.data / "bearingbook.sqlite3", timeout=0)
        could_write.append(other.execute("BEGIN IMMEDIATE").connection.in_transaction)
        other.close()
        return print_inspection(settings, content)

    monkeypatch.setattr(issues, "print_inspection", watched)
    approve(ctx, inspection)
    approve(ctx, inspection)
    store_waiting_issues(ctx)
    assert could_write == [True, True]


@pytest.mark.sqlite_only
def test_a_photo_out_of_reach_delays_the_issue_and_leaves_no_gap_in_it(ctx, inspection, set_clock):
    set_clock("2024-01-01T00:00")
    arrow = {"kind": "arrow", "x1": 0.1, "y1": 0.5, "x2": 0.9, "y2": 0.5}
    photo = add_photo(ctx, inspection, annotations=[arrow])
    issue = approve(ctx, inspection)
    (stored,) = (ctx.settings.data / "files").rglob(photo.sha256)
    away = stored.rename(stored.with_name("away"))
    store_waiting_issues(ctx)
    assert (issue.sha256, "missing" in issue.failure) == (None, True)
    away.rename(stored)
    set_clock("2024-01-01T01:00")
    store_waiting_issues(ctx)
    assert (issue.failure, bool(issue.sha256)) == (None, True)
    pages = PdfReader(io.BytesIO(issue_pdf(ctx, issue))).pages
    (picture,) = [each.image for page in pages for each in page.images]
    on_the_arrow, beside_it = picture.getpixel((200, 150)), picture.getpixel((200, 20))
    assert max(on_the_arrow) - min(on_the_arrow) > 100 > max(beside_it) - min(beside_it)


@pytest.mark.sqlite_only
@pytest.mark.parametrize(
    "options", [{"format": "JPEG"}, {"format": "JPEG", "progressive": True}, {"format": "PNG"}]
)
def test_a_photo_taken_sideways_is_printed_upright(ctx, inspection, options):
    picture, exif = io.BytesIO(), Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    Image.new("RGB", (1600, 800), "grey").save(picture, exif=exif, **options)
    store_photo(ctx, uuid4(), picture.getvalue(), {"record": inspection.uuid})
    pages = PdfReader(io.BytesIO(inspection_pdf(ctx, inspection))).pages
    assert [each.image.size for page in pages for each in page.images] == [(360, 720)]


def test_an_unapproved_report_cannot_be_filed(ctx, inspection):
    with pytest.raises(Conflict, match="No engineer has approved"):
        issue_report(ctx, inspection.id, "Early")


@pytest.mark.sqlite_only
def test_a_late_photo_is_pointed_out_and_an_engineer_files_it_in_a_new_issue(
    ctx, inspection, web, api, text_of
):
    approve(ctx, inspection)
    add_photo(ctx, inspection, caption="Came late")
    client, page = web("engineer"), f"/inspections/{inspection.id}"
    assert "lacks 1 photo" in client.get(page).text
    assert client.submit(f"{page}/reports/new", {"reason": "Late photo"}).status_code == 302
    assert "lacks 1 photo" not in client.get(page).text
    assert "Late photo" in client.get("/reports?q=b1").text
    assert len(client.get("/reports?format=csv").text.splitlines()) == 3
    second, first = api("viewer").get("/api/v1/reports").json["items"]
    assert (first["photo_count"], second["photo_count"]) == (0, 1)
    pdf = api("viewer").get(f"/api/v1/reports/{second['id']}.pdf").data
    assert "Came late" in text_of(pdf)
    assert client.get(f"{page}/report.pdf").data == pdf


@pytest.mark.sqlite_only
def test_a_store_out_of_reach_holds_up_only_the_reports_that_need_it(ctx, inspection, monkeypatch, text_of):
    def unreachable(*_):
        raise OSError("The bucket did not answer.")

    add_photo(ctx, inspection)
    other = inspect(ctx, make_bearing(ctx, "B2"), longitudinal_mm=35, air_temp_c=30)
    waiting, free = approve(ctx, inspection), approve(ctx, other)
    monkeypatch.setattr("app.reports.printing.get_file", unreachable)
    store_waiting_issues(ctx)
    assert (waiting.failure, waiting.sha256, free.failure) == ("The bucket did not answer.", None, None)
    assert "Movement history" in text_of(get_file(ctx.settings, free.sha256))
