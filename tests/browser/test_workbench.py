import json
import re
import subprocess

import pytest
from selenium.webdriver import Keys
from selenium.webdriver.support import expected_conditions

from driving import ARCS, PROGRAM, SCENES, Server, cusp_um, number_after, wait_for


class Workbench:
    def __init__(self, browser, server):
        self.browser = browser
        self.server = server

    def text(self):
        return self.browser.script("return document.querySelector('textarea').value")

    def set_text(self, text):
        self.browser.find("textarea").send_keys(Keys.CONTROL, "a")
        self.browser.driver.execute_cdp_cmd("Input.insertText", {"text": text})

    def wait_for_h_max(self, expected):
        def shows_it():
            shown = self.browser.script("return document.querySelector('#report strong')?.textContent")
            return shown and float(shown) == pytest.approx(expected, rel=2e-3)

        wait_for(shows_it)

    def drop(self, *paths):
        data = {"items": [], "files": [str(path) for path in paths], "dragOperationsMask": 1}
        for kind in "dragEnter", "dragOver", "drop":
            self.browser.driver.execute_cdp_cmd(
                "Input.dispatchDragEvent", {"type": kind, "x": 900, "y": 20, "data": data}
            )


@pytest.fixture
def bench(browser, tmp_path):
    (tmp_path / "work").mkdir()
    (tmp_path / "work/arcs.toml").write_text(ARCS)
    with Server(tmp_path / "work", "arcs.toml") as server:
        browser.driver.get(server.address)
        opened = Workbench(browser, server)
        opened.wait_for_h_max(cusp_um(0.2))
        yield opened
        browser.driver.get("about:blank")


def test_the_gallery_opens_an_example_or_a_file(browser, server):
    (server.folder / "<b>mine.toml").write_text(ARCS)
    browser.driver.get(server.address)
    browser.find(".cards img[src^='data:image/png']")
    browser.all(".cards button")[1].click()
    bench = Workbench(browser, server)
    bench.wait_for_h_max(241)
    assert bench.text() == (SCENES / "paper-0.6.toml").read_text()
    browser.click("Open")
    browser.click("<b>mine.toml")
    bench.wait_for_h_max(cusp_um(0.2))
    assert browser.text("#report h1") == "<b>mine"


def test_the_form_has_every_key(bench, browser):
    bench.set_text(
        ARCS + "[[probe]]\n[[cutter.gauge]]\n[[cutter.tooth]]\n[[dynamics.mode]]\n[[dynamics.vibration]]\n"
        "[[program.tool]]\n[[program.offset]]\n"
    )
    keys = json.loads(subprocess.run([PROGRAM, "keys", "--json"], capture_output=True).stdout)["keys"]
    wanted = {key["name"] for key in keys if "table" not in key["kind"]}
    names = "return [...document.querySelectorAll('#form [name]')].map(({name}) => name.replace('.1.', '.'))"
    wait_for(lambda: wanted <= set(browser.script(names)))
    assert browser.all("#form [name]")[0].get_attribute("name") == "cutter.diameter"
    browser.find("[type=search]").send_keys("overhang")
    assert "From 0.01 to 5000 mm" in browser.text(".field:has([name='cutter.overhang'])")


def test_a_field_changes_the_text_the_drawing_and_the_result(bench, browser):
    sketch = browser.find(".sketch").get_attribute("src")
    browser.type("cutter.diameter", "0.5 in")
    bench.wait_for_h_max(cusp_um(0.2, 12.7))
    assert bench.text() == ARCS.replace("20 ", '"0.5 in" ')
    assert browser.find(".sketch").get_attribute("src") != sketch


def test_a_slider_does_too_and_one_undo_takes_its_drag_back(bench, browser):
    browser.drag(browser.find("[aria-label='feed per tooth']"), (0.35, 0.5), (0.9, 0.5))
    feed = float(browser.find("[name='cut.feed_per_tooth']").get_attribute("value"))
    assert feed > 0.4
    bench.wait_for_h_max(cusp_um(feed))
    browser.press("z", holding=Keys.CONTROL)
    bench.wait_for_h_max(cusp_um(0.2))
    assert browser.find("[name='cut.feed_per_tooth']").get_attribute("value") == "0.2"
    browser.click("Redo")
    bench.wait_for_h_max(cusp_um(feed))


def test_enough_runout_leaves_one_tooth(bench, browser):
    browser.drag(browser.find("[aria-label='runout of tooth 2']"), (0.5, 0.5), (0.95, 0.5))
    bench.wait_for_h_max(cusp_um(0.4, 20.06))
    assert number_after('runout = [0, "', bench.text()) > 20


def test_the_text_changes_the_form(bench, browser):
    bench.set_text(ARCS.replace("0.2", "0.35"))
    bench.wait_for_h_max(cusp_um(0.35))
    assert browser.find("[name='cut.feed_per_tooth']").get_attribute("value") == "0.35"


def test_a_mistake_shows_at_its_field_and_the_last_good_result_stays_through_a_reload(bench, browser):
    browser.type("cutter.teeth", "0")
    for _ in "before", "after":
        assert "whole number from 1" in browser.find(".field:has([name='cutter.teeth']) .error").text
        bench.wait_for_h_max(cusp_um(0.2))
        browser.find(".stale #report")
        browser.driver.refresh()
    browser.click("Undo")
    wait_for(lambda: bench.text() == ARCS and not browser.all(".error, #mistake, .stale"))
    bench.set_text(ARCS + "oops")
    assert "Line 11" in browser.find("#mistake").text


def test_slow_work_shows_progress_and_the_next_change_cancels_it(bench, browser):
    bench.set_text((SCENES.parent / "tests/slow/teeth-120.toml").read_text())
    browser.find("#toolbar progress")
    slow = set(bench.server.workers())
    bench.set_text(ARCS.replace("0.2", "0.3"))
    bench.wait_for_h_max(cusp_um(0.3))
    assert slow and not slow & set(bench.server.workers())


def test_chips_forces_and_form_error_follow(bench, browser):
    bench.set_text((SCENES / "bending.toml").read_text())
    first = number_after(
        "form error\n",
        wait_for(lambda: "form error" in browser.text(".headline") and browser.text(".headline")),
    )
    browser.click("Chips")
    wait_for(
        lambda: browser.script("return document.querySelector('.frame svg').textContent.includes('tooth 2')")
    )
    chips = browser.canvas()
    browser.type("cut.radial_depth", "0.1")
    wait_for(lambda: number_after("form error\n", browser.text(".headline")) < first)
    assert "peak force" in browser.text(".headline") and browser.canvas() != chips


def test_a_pinned_result_stands_beside_the_next_on_one_scale(bench, browser):
    browser.click("Pin")
    browser.find("#beside main")
    browser.type("cut.feed_per_tooth", "0.4")
    wait_for(lambda: "+300.0%" in browser.text("#beside"))
    pinned, present = (one.text.split("µm", 1)[1] for one in browser.all("#beside .plot > svg"))
    assert pinned == present
    browser.click("Back to pinned")
    bench.wait_for_h_max(cusp_um(0.2))


def test_a_comparison_says_which_cut_chatters(server):
    stable = {"text": (SCENES / "chatter.toml").read_text(), "path": "chatter.toml"}
    smooth = server.ask("edit", **stable, fields=[["cutter.profile.type", "smooth"]])["result"]["text"]
    page = server.ask("beside", text=smooth, path="chatter.toml", pinned=stable)["result"]["html"]
    assert "The present cut CHATTERS" in page and "The pinned cut CHATTERS" not in page


def test_saving_asks_before_it_replaces_what_changed_on_the_disk(bench, browser):
    file = bench.server.folder / "arcs.toml"
    browser.type("cutter.teeth", "3")
    browser.press("s", holding=Keys.CONTROL)
    wait_for(lambda: file.read_text() == ARCS.replace("teeth = 2", "teeth = 3"))
    file.write_text("# Changed elsewhere.\n")
    browser.type("cutter.teeth", "4")
    browser.click("Save")
    wait_for(lambda: expected_conditions.alert_is_present()(browser.driver)).dismiss()
    assert file.read_text() == "# Changed elsewhere.\n"


def test_what_is_still_being_typed_is_saved_and_undo_keeps_the_new_name(bench, browser):
    name = browser.find("#toolbar input")
    name.send_keys(Keys.CONTROL, "a", Keys.NULL, "copy.toml")
    browser.find("[name='cutter.diameter']").send_keys("5", Keys.CONTROL, "s")
    copy = bench.server.folder / "copy.toml"
    assert "diameter = 205" in wait_for(lambda: copy.exists() and copy.read_text())
    wait_for(lambda: browser.driver.title.startswith("copy"))
    browser.click("Undo")
    wait_for(lambda: bench.text() == ARCS)
    assert name.get_attribute("value") == "copy.toml"


def test_passing_through_fewer_teeth_keeps_the_runout(bench, browser):
    browser.type("cutter.runout", "0, 0.01")
    for teeth, runout in ("1", "[0]"), ("3", "[0, 0.01, 0]"):
        browser.type("cutter.teeth", teeth)
        wait_for(lambda: f"teeth = {teeth}\nrunout = {runout}" in bench.text())


def test_exports_and_the_report_download(bench, browser):
    browser.click("Files")
    browser.click("step")
    assert browser.downloaded("workpiece.step").startswith(b"ISO-10303-21")
    browser.click("html")
    assert b"The figures" in browser.downloaded("report.html")
    help_text = " ".join(
        subprocess.run([PROGRAM, "run", "--help"], capture_output=True, text=True).stdout.split()
    )
    words = help_text.split("A list of ")[1].split(", or all")[0].split(", ")
    assert sorted(browser.text(".kinds button").split()) == sorted(words)


def test_a_sweeps_point_opens_its_case_and_the_sweep_survives_a_reload(bench, browser):
    browser.click("Study")
    browser.type("key 1", "feed")
    browser.type("sweep values 1", "0.2:1:5")
    browser.type("figures", "h_max")
    browser.click("Run")
    browser.find(".case-table")
    browser.driver.refresh()
    browser.find(".case-table")
    browser.point_at(browser.find("[data-ranges]"), 0.75, 0.45, clicks=True)
    bench.wait_for_h_max(cusp_um(0.4))
    assert "feed_per_rev = 0.8" in bench.text() and "# feed_per_tooth" in bench.text()
    browser.click("Study")
    assert "The scene has changed" in browser.text(".finding")
    browser.all(".case-table td:last-child")[4].click()
    bench.wait_for_h_max(cusp_um(0.5))


def test_an_optimum_opens(bench, browser):
    browser.click("Study")
    browser.click("Optimise")
    for name, text in (
        ("key 1", "feed"),
        ("optimize values 1", "0.1:2"),
        ("maximize", "feed"),
        ("limits", "h_max<=3"),
    ):
        browser.type(name, text)
    browser.click("Run")
    browser.click("Open the scene that was found")
    bench.wait_for_h_max(3)


def test_a_point_of_the_lobes_opens_a_stable_cut(bench, browser):
    bench.set_text((SCENES.parent / "tests/reference/dynamics/lobes-slot.toml").read_text())
    browser.click("Study")
    browser.click("Stability lobes")
    browser.type("speeds", "8000:12000:5")
    browser.type("depth", "10")
    browser.click("Run")
    browser.point_at(
        browser.find("#panes > :not([hidden]):has(.files a) [data-ranges]"), 0.74, 0.9, clicks=True
    )
    wait_for(lambda: "spindle_speed = 11000" in bench.text() and browser.all("[aria-busy=false] .headline"))
    assert "stable" in browser.text(".headline")


def test_a_dropped_scan_is_compared_and_fitted(bench, browser, tmp_path):
    made = [
        "run",
        "arcs.toml",
        "--set",
        "cutter.runout.2=1um",
        "--write",
        "x3p",
        "--step",
        "5um",
        "--out",
        tmp_path,
    ]
    subprocess.run([PROGRAM, *made], cwd=bench.server.folder, check=True, capture_output=True)
    bench.drop(tmp_path / "surface.x3p")
    wait_for(lambda: "correlation" in browser.text("#panes main"))
    browser.type("free", "cutter.runout.2")
    browser.click("Fit")
    browser.click("Open the scene that was found")
    runout = browser.find("[name='cutter.runout']").get_attribute
    wait_for(lambda: runout("value"))
    assert abs(float(runout("value").split(",")[1])) == pytest.approx(0.001, rel=0.03)


def test_dropped_cells_and_a_photograph_are_compared(bench, browser):
    bench.drop(SCENES / "paper-0.6.toml", SCENES / "paper-cells.csv")
    wait_for(lambda: "off by 7.4%" in browser.text(".finding"))
    bench.drop(SCENES.parent / "docs/images/python-figure.png")
    browser.type("pixel size", "4 um")
    browser.click("Compare")
    browser.find("svg.photo")


def test_a_phone_shows_one_pane_with_the_main_figures(bench, browser):
    browser.resize(390, 800)
    browser.click("Form")
    browser.type("cut.feed_per_tooth", "0.4")
    wait_for(lambda: number_after("h_max\n", browser.text("#glance")) == 2)
    assert not browser.all("textarea, #report")
    browser.click("Result")
    assert browser.script("return document.querySelector('#panes').scrollWidth") <= 390


def test_a_click_on_a_part_opens_its_texture(browser, tmp_path):
    # A ball goes over a plate in tracks 0.5 mm apart, with 0.2 mm for each tooth.
    (tmp_path / "face.nc").write_text(
        "G21 S1000 M3 F400\nG0 Z5\nX-5 Y-1\nZ-0.5\nO1 repeat [12]\nG91 G1 X20\nY0.5\nX-20\nY0.5\nO1 endrepeat"
    )
    (tmp_path / "face.toml").write_text(
        "program.file = 'face.nc'\nstock = {from = [0, 0, -1], to = [10, 10, 0]}\nfinish.samples = 1\n"
        "[cutter]\ndiameter = 6\nteeth = 2\ncorner_radius = 3\n"
    )
    with Server(tmp_path, "face.toml") as server:
        browser.driver.get(server.address)
        browser.point_at(browser.find("#report canvas"), clicks=True)
        wait_for(lambda: re.search("Line [68] left it", browser.text(".texture")))
        assert "10.4 µm high" in browser.text(".texture")
        browser.type("cutter.teeth", "3")
        wait_for(lambda: "teeth = 3" in Workbench(browser, server).text())
        browser.driver.get("about:blank")
