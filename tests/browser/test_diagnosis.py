from playwright.sync_api import expect

from tests.support.fleet import inspect, make_bearing, make_bridge

_NAME = "<img src=x onerror=alert(1)> Bridge"


def test_the_map_and_the_charts_draw_with_no_outside_request(ctx, open_page, site):
    make_bridge(ctx, name=_NAME, latitude=20, longitude=78)
    position = make_bearing(ctx)
    for at, temp_c in (("2021-01", 0), ("2021-07", 30), ("2022-01", 2), ("2022-07", 28)):
        inspect(ctx, position, f"{at}-15T10:00", structure_temp_c=temp_c, longitudinal_mm=3)
    page, asked = open_page("viewer"), []
    page.on("request", lambda request: asked.append(request.url))

    page.goto("/map")
    page.locator(".map-pin").click()
    expect(page.locator(".leaflet-popup a").first).to_have_text(f"B1 {_NAME}")

    page.goto(f"/bearings/{position.id}")
    expect(page.locator(".movement-chart .scatterlayer")).to_have_count(2)
    expect(page.locator(".verdict")).to_contain_text("Moved under 1 mm over 28 °C")
    assert [url for url in asked if not url.startswith((site, "data:"))] == []
