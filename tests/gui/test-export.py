#!/usr/bin/python3
"""The export dialog: its files, its clipboard, its faults, and what it leaves in the preset."""
import re
import struct

import harness

PRESET = """[experiment]
title = Harmonic
dimension = 2
iterations = 200
x0 = [3 4]
solution = 0

[upper]
kind = squared-norm

[run 50% & $x_1$]
method = psa
lambda = 1/n
beta = n
"""


def open_dialog(studio, more="", size="85 × 65"):
    (studio.home / "study.ipsa").write_text(PRESET + more)
    studio.start("study.ipsa")
    studio.find("finished")
    studio.key("ctrl+e")
    studio.find(re.compile(f"^{size} mm"))
    studio.wait_for_focus()


def choose(studio, menu, item):
    studio.click(menu, "push button")
    studio.click(item, "label", within=studio.find("GtkPopoverContent"))
    studio.wait_until_gone("GtkPopoverContent")


def save(studio, name):
    studio.click("Save…", "push button")
    studio.choose_file(studio.home / name)
    studio.find(f"Saved {name}")
    return (studio.home / name).read_bytes()


def test_settings_reach_the_picture_and_the_preset(studio):
    open_dialog(studio)
    studio.fill("Width", "100")
    studio.fill("Height", "50")
    studio.fill("Resolution", "254")
    studio.fill("Title", "A & <b>")
    studio.click("Marker", "push button")
    studio.find("GtkPopoverContent")
    studio.key("End", "Return")
    studio.find("Star", "label", within=studio.find("Marker", "combo box"))
    studio.find(re.compile("^100 × 50 mm, 1000 × 500 pixels"))
    png = save(studio, "figure.png")
    assert struct.unpack(">II", png[16:24]) == (1000, 500)

    studio.wait_for_focus()
    studio.key("Escape")
    studio.wait(lambda: len(studio.windows()) == 1, "the dialog to close")
    studio.wait_for_focus()
    studio.key("ctrl+s")
    preset = studio.home / "study.ipsa"
    studio.wait(lambda: "[view]" in preset.read_text(), "the preset to be saved")
    for line in "size = 100x50mm", "dpi = 254", "error-title = A & <b>", "marker = star":
        assert line in preset.read_text() and line.encode() in png, line


def test_picture_restores_the_experiment(studio):
    open_dialog(studio)
    choose(studio, "What to Export", "Error and Trajectory")
    studio.find(re.compile("^175 × 72 mm"))
    svg = save(studio, "figure.svg")
    assert b'width="175mm"' in svg and b"<text" not in svg
    assert save(studio, "again.svg") == svg
    choose(studio, "Format", "SVG")
    studio.click("Keep Labels as Text", "check box")
    studio.wait(lambda: studio.has_state("Keep Labels as Text", "checked", "check box"), "the tick")
    assert b">50% &amp; $x_1$</text>" in save(studio, "text.svg")
    studio.kill()
    studio.start("figure.svg")
    studio.find("50% & $x_1$", "label")
    studio.find("finished")


def test_table_and_iterates(studio):
    open_dialog(studio)
    choose(studio, "What to Export", "Results Table")
    studio.find(re.compile(r"toprule"))
    assert rb"50\% \& \$x\_1\$ & finished & 200" in save(studio, "results.tex")

    studio.click("Copy", "push button")
    studio.find("Copied")
    choose(studio, "What to Export", "Every Iterate")
    studio.find(re.compile("^201 rows"))
    assert save(studio, "iterates.csv").count(b"\n") == 202

    choose(studio, "What to Export", "Error Plot")
    studio.click("Title", "text")
    studio.key("ctrl+v")
    studio.wait(lambda: "toprule" in studio.text("Title", "text"), "the table to be pasted")


def test_faults_are_told(studio):
    open_dialog(studio)
    studio.fill("Lower Y Limit", "-1")
    studio.find(re.compile("as a logarithmic axis needs"))
    studio.fill("Lower Y Limit", "")
    studio.fill("Width", "9000")
    studio.find(re.compile("past the limit"))
    assert not studio.has_state("Save…", "sensitive", "push button")
    studio.fill("Width", "90")

    (studio.home / "kept.png").write_text("mine")
    studio.click("Save…", "push button")
    studio.choose_file(studio.home / "kept")
    studio.find(re.compile("kept.png exists already"))
    assert (studio.home / "kept.png").read_text() == "mine"


def test_two_quantities_are_exported_side_by_side(studio):
    open_dialog(studio, "[quantity q]\nvalue = -x(2)\n[view]\nsecond-quantity = q\n", "175 × 72")
    choose(studio, "Panel", "(b) Second Plot")
    studio.rest()
    studio.fill("Title", "Outer gap")
    tex = save(studio, "figure.tex").decode()
    assert tex.count("addlegendentry") == 1 and "(2,-2) " in tex, tex
    assert tex.index("{(a)}") < tex.index("{Outer gap}") < tex.index("{(b)}")


if __name__ == "__main__":
    harness.main()
