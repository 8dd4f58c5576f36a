"""The field app on site."""

import re
from datetime import timedelta
from io import BytesIO

import pytest
from PIL import ExifTags, Image
from playwright.sync_api import expect

from app.core.storage import get_file
from app.field.labels import spaced
from app.inspections.models import Inspection, Observation
from app.photos.models import Photo
from app.review.deciding import return_inspection
from tests.app.field.survey import install_survey
from tests.browser.fieldwork import jpeg, offsets, stored
from tests.browser.tablet import Tablet
from tests.support.application import user_with_role
from tests.support.browser import TABLET
from tests.support.fleet import open_findings
from tests.support.server import ROOT

SAMPLES = ROOT.parent / "shared" / "samples" / "photos"
_COUNT_TAPS = """() => {
  window.taps = 0;
  addEventListener("pointerdown", ({ target }) => (taps += !/^[0-9.]$/.test(target.textContent)), true);
}"""
_SCANNER = """(text) => {
  window.BarcodeDetector = class { detect = async () => [{ rawValue: text }]; };
  const canvas = document.createElement("canvas");
  setInterval(() => canvas.getContext("2d").fillRect(0, 0, 9, 9), 50);
  navigator.mediaDevices.getUserMedia = async () => (window.camera = canvas.captureStream());
}"""


def keys(tablet, text):
    for key in text:
        tablet.page.locator(f".keypad [aria-label='{key}']").tap()


def test_a_sound_bearing_takes_six_taps_and_nothing_is_sound_by_default(crew_tablet, ctx):
    tablet, page = crew_tablet, crew_tablet.page
    tablet.start("B1")
    tablet.open_bearing("P1 / 1")
    expect(page.get_by_role("button", pressed=True)).to_have_count(0)
    tablet.answer(air_temp_c="18,5", structure_temp_c=20)
    tablet.tap("Next: P1 / 2")
    tablet.shows("from P1 / 1")

    page.evaluate(_COUNT_TAPS)
    keys(tablet, "2")
    tablet.button("Cleaned first").tap()
    page.get_by_label("Gap 1").tap()
    keys(tablet, ["2", ".", "5", "Next field", "2", "Next field", "3", "Next field", "2"])
    tablet.button("Sound, and go on").tap()
    expect(tablet.button("P1 / 2: Done")).to_be_visible()
    assert page.evaluate("taps") <= 6

    tablet.shows("1 of 2 bearings recorded")
    tablet.tap("Finish")
    tablet.shows(re.compile("P1 / 1: Offset along.*not recorded"))
    tablet.confirm("Finish and send")
    tablet.is_at("Outbox")
    tablet.sync()
    glanced, sound = stored(ctx, Observation)
    assert (glanced.locked, glanced.corrosion, glanced.answers, glanced.cleaned) == (None, None, None, None)
    assert (sound.air_temp_c, sound.structure_temp_c, sound.longitudinal_mm) == (18.5, 20, 2)
    assert (sound.cleaned, sound.locked, sound.corrosion, sound.sliding_gap_mm) == (True, False, "none", 2)
    assert (sound.answers["gap_1_mm"], sound.answers["clamps"]) == (2.5, "removed")


def test_slips_are_queried_and_findings_show_with_no_network(crew_tablet, two_bearings, ctx):
    tablet, offset = crew_tablet, crew_tablet.question("longitudinal_mm")
    tablet.set_offline()
    tablet.start("B1")
    tablet.open_bearing("P1 / 1")
    tablet.answer(structure_temp_c=900)
    tablet.shows("This is not possible: the most is 120")
    tablet.answer(structure_temp_c=-5, longitudinal_mm=20)
    # 60 m × 0.010 × (-5 - 15) = -12 mm; up to 10 mm of creep, and 3 mm + 5 °C × 0.6 either way.
    expect(offset).to_contain_text("−28 mm to −6 mm at −5 °C")
    expect(offset).to_contain_text("Is the sign right?")
    tablet.tap("Change the sign of Offset along")
    expect(offset).not_to_contain_text("Is the sign right?")
    tablet.answer(longitudinal_mm=-200)
    expect(offset).to_contain_text("Is the decimal point right?")
    expect(offset.locator("[data-code=capacity_exceeded]")).to_contain_text("Immediate")
    tablet.tap("Next: P1 / 2")
    tablet.confirm("Keep as it is")

    tablet.is_at("P1 / 2")
    tablet.tap("Could not reach it")
    tablet.confirm("Under water")
    tablet.back_to_plan()
    expect(tablet.button("P1 / 2: Not reached")).to_be_visible()
    tablet.finish()
    tablet.set_offline(False)
    tablet.sync()
    assert offsets(ctx) == [-200, None]
    assert stored(ctx, Observation)[1].not_reached == "Under water"
    assert "capacity_exceeded" in open_findings(ctx, two_bearings[0])


def test_a_user_of_us_units_types_inches_and_fahrenheit(open_page, two_bearings, ctx):
    user_with_role(ctx, "inspector").unit_system = "us"
    ctx.session.commit()
    tablet = Tablet(open_page("inspector", TABLET)).open()
    tablet.take_offline("B1")
    tablet.start("B1")
    tablet.record("P1 / 1", air_temp_c=68, longitudinal_mm="0.25")
    tablet.finish()
    tablet.sync()
    assert [(seen.air_temp_c, seen.longitudinal_mm) for seen in stored(ctx, Observation)] == [(20, 6.35)]


def test_a_photo_is_shrunk_upright_marked_and_shown_at_the_next_visit(crew_tablet, two_bearings, ctx):
    tablet, page, exif = crew_tablet, crew_tablet.page, Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    tablet.start("B1")
    tablet.open_bearing("P1 / 1")
    tablet.answer(corrosion="surface", longitudinal_mm=3)
    tablet.add_photo(jpeg(size=(3000, 1500), exif=exif), "corrosion")
    tablet.tap("This visit")
    expect(page.locator(".drawable path")).to_have_count(2)
    tablet.confirm("Circle")
    box = page.locator(".drawable").bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 4)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] * 0.75, box["y"] + box["height"] / 4)
    page.mouse.up()
    page.get_by_label("Caption").fill("<b>Rust</b> at the anchor")
    tablet.confirm("Done")
    tablet.back_to_plan()
    tablet.finish()
    tablet.sync()

    (photo,) = stored(ctx, Photo)
    assert (photo.width, photo.height) == (1024, 2048)
    assert (photo.question, photo.position_id) == ("corrosion", two_bearings[0].id)
    circle = {"kind": "circle", "x1": 0.5, "y1": 0.25, "x2": 0.75, "y2": 0.25}
    assert photo.annotations == [pytest.approx(circle, abs=0.01)]
    red, _, blue = Image.open(BytesIO(get_file(ctx.settings, photo.sha256))).convert("RGB").split()
    assert red.tobytes() == blue.tobytes(), "The yellow mark is in the grey image."

    tablet.take_offline("B1")
    tablet.set_offline()
    tablet.start("B1")
    tablet.open_bearing("P1 / 1")
    expect(tablet.question("longitudinal_mm")).to_contain_text("Last+3 mm")
    tablet.add_photo(jpeg(), "corrosion")
    tablet.tap("This visit")
    tablet.shows(re.compile("Last visit, .*: <b>Rust</b> at the anchor"))
    expect(page.locator(".compare .marks[viewBox='0 0 450 900']")).to_be_visible()


@pytest.mark.skipif(not SAMPLES.is_dir(), reason="The sample photos are not in ../shared/samples/photos.")
def test_camera_files_from_the_gallery_keep_their_time_and_position(crew_tablet, api, ctx):
    pytest.importorskip("pillow_heif")
    tablet, files = crew_tablet, [SAMPLES / "HMD_Nokia_8.3_5G.jpg", SAMPLES / "IMG_5195.HEIC"]
    tablet.start("B1")
    tablet.open_bearing("P1 / 1")
    with tablet.page.expect_file_chooser() as chooser:
        tablet.tap("From the gallery")
    chooser.value.set_files(files)
    expect(tablet.page.get_by_role("button", name="This visit")).to_have_count(2)
    tablet.back_to_plan()
    tablet.finish()
    tablet.sync()
    for index, path in enumerate(files):
        api("inspector").put(f"/api/v1/photos/{index:08}-0000-4000-8000-{0:012}", data=path.read_bytes())
    facts = [(each.taken_at, each.latitude, each.width > each.height) for each in stored(ctx, Photo)]
    assert facts[:2] == facts[2:]
    assert stored(ctx, Photo)[0].size_bytes < files[0].stat().st_size


def test_a_label_is_found_by_typing_or_by_scanning_an_old_address(crew_tablet, two_bearings):
    tablet, page = crew_tablet, crew_tablet.page
    tablet.set_offline()
    tablet.tap("Label")
    page.get_by_label("Code under the QR label").fill("zzzzz zzzzz")
    tablet.confirm("Find")
    tablet.shows("No bearing on this tablet has the label ZZZZZ-ZZZZZ.")
    page.get_by_label("Code under the QR label").fill(
        spaced(two_bearings[1].label_code).lower().replace("0", "o")
    )
    tablet.confirm("Find")
    tablet.tap("Special inspection")
    tablet.is_at("P1 / 2")
    tablet.back_to_plan()

    # Chromium on Linux has no detector, so this one is simulated.
    page.evaluate(_SCANNER, f"https://old.invalid/l/{two_bearings[0].label_code}")
    tablet.tap("Label")
    tablet.is_at("P1 / 1")
    page.wait_for_function("() => !camera.active")


def test_a_returned_inspection_is_corrected_offline(crew_tablet, ctx):
    tablet = crew_tablet
    tablet.start("B1")
    tablet.record("P1 / 1", longitudinal_mm=12, water="standing")
    tablet.finish()
    tablet.sync()
    return_inspection(ctx.acting_as("engineer"), stored(ctx, Inspection)[0].id, comment="Check the sign.")
    ctx.session.commit()
    tablet.page.clock.set_system_time(ctx.now + timedelta(minutes=10))
    tablet.open_bridge("B1")
    tablet.shows("Returned by the engineer")
    tablet.set_offline()
    tablet.start_correction("B1")
    tablet.shows("Check the sign.")
    tablet.record("P1 / 1", longitudinal_mm=-12)
    tablet.finish(answer="It was minus.")
    tablet.set_offline(False)
    tablet.sync()
    old, new = stored(ctx, Observation)
    assert (old.longitudinal_mm, new.longitudinal_mm, new.revises_id) == (12, -12, old.id)
    assert (new.observed_at, new.answers, new.inspection.review) == (
        old.observed_at,
        old.answers,
        "submitted",
    )


def test_a_task_is_drawn_from_data_and_handed_over_once(crew_tablet, app, monkeypatch, ctx):
    survey = install_survey(app, monkeypatch)
    tablet = crew_tablet
    tablet.take_offline("B1")
    tablet.set_offline()
    tablet.open_task("B1", "Survey the seat")
    tablet.answer(level="-1,5")
    tablet.tap("Finish")
    expect(tablet.page.locator("dialog li")).to_have_text(["Swept", "Photos"])
    tablet.confirm("OK")
    tablet.complete_task(
        "B1", "Survey", {"grout": "epoxy", "poured": "2024-05-01", "by": "Crew", "shots": jpeg()}
    )
    tablet.set_offline(False)
    tablet.sync()
    tablet.shows("Thank you.")
    (result,) = survey
    assert result.answers == {
        "swept": True,
        "level": -1.5,
        "grout": "epoxy",
        "poured": "2024-05-01",
        "by": "Crew",
    }
    assert [(photo.record, photo.question) for photo in stored(ctx, Photo)] == [(result.id, "shots")]


def test_a_visit_to_over_a_thousand_bearings_goes_as_several_requests(crew_tablet):
    crew_tablet.set_offline()
    sizes = crew_tablet.page.evaluate("""async () => {
      const names = ["entries", "packs", "requests", "work"];
      const [entries, packs, requests, works] = await Promise.all(names.map((n) => import(`./js/${n}.js`)));
      const pack = await packs.loadPack(packs.bridges()[0].id);
      const work = works.begin(pack, { type: "inspection", kind: "routine" });
      for (let n = 0; n < 1001; n++) {
        work.entries[`L${n}`] = entries.entryFor(work, { ...pack.bearings[0], label_code: `L${n}` });
      }
      await requests.finish(work);
      return works.unsentWork().map(({ request }) => request.body.observations.length);
    }""")
    assert sorted(sizes) == [1, 1000]
