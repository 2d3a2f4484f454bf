#!/usr/bin/python3
"""The matrix editor, pasting and importing."""
import re
import struct
import zipfile
import zlib

import harness
from harness.cards import choose, copy, press, saved_text, wait_for_message, wait_for_text
from harness.dropping import drop
from harness.scenes import wait_for_notice, wait_for_row


def start(studio, matrix="[1 0; 0 1]", dimension=2):
    """One step solves (I + A)x = (1, …, 1)."""
    path = studio.home / "matrix.ipsa"
    path.write_text(f"[experiment]\ndimension = {dimension}\niterations = 1\nx0 = 1\nsolution = 0\n"
                    f"[upper]\nkind = affine\nA = {matrix}\n[run]\nmethod = psa\n"
                    "lambda = 1\nbeta = 1\n")
    studio.start(path)
    return path


def open_editor(studio):
    press(studio, "Edit as a table", "Upper level g")
    studio.find("Formula", "text")
    studio.wait_for_focus()


def write_workbook(path, sheets):
    """Each sheet is a list of rows, in which None is an empty cell."""
    def link(name, kind):
        return f'<Relationship Id="{name}" Type="/{kind}" Target="{name}.xml"/>'

    def row(values):
        cells = "".join("<c/>" if value is None else f"<c><v>{value}</v></c>" for value in values)
        return f"<row>{cells}</row>"

    with zipfile.ZipFile(path, "w") as book:
        book.writestr("_rels/.rels", f'<a>{link("book", "officeDocument")}</a>')
        links = "".join(link(name, "worksheet") for name in sheets)
        book.writestr("_rels/book.xml.rels", f"<a>{links}</a>")
        names = "".join(f'<sheet name="{name}" id="{name}"/>' for name in sheets)
        book.writestr("book.xml", f"<a>{names}</a>")
        for name, rows in sheets.items():
            book.writestr(f"{name}.xml", f'<sheetData>{"".join(map(row, rows))}</sheetData>')


def mat_file(variables):
    """A level 5 MAT-file of 2×2 matrices, given column by column."""
    def element(kind, data):
        return struct.pack("<II", kind, len(data)) + data + bytes(-len(data) % 8)
    return b"MATLAB 5.0 MAT-file".ljust(124) + b"\0\1IM" + b"".join(
        element(14, element(6, struct.pack("<II", 6, 0)) + element(5, struct.pack("<ii", 2, 2))
                + element(1, name.encode()) + element(9, struct.pack("<4d", *values)))
        for name, values in variables.items())


def png_file(rows):
    """An image of 8-bit greys."""
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
    return (b"\x89PNG\r\n\x1a\n"
            + chunk(b"IHDR", struct.pack(">IIB4x", len(rows[0]), len(rows), 8))
            + chunk(b"IDAT", zlib.compress(b"".join(bytes([0, *row]) for row in rows)))
            + chunk(b"IEND", b""))


def test_tables_are_pasted_into_the_field(studio):
    start(studio)
    studio.click("A", "text")
    for pasted, taken in [("2,5\t1\r\n-1\t3\r\n", "[2.5 1; -1 3]"),
                          ("array([[4., 1.],\n       [0., 4.]])", "[4 1; 0 4]"),
                          (r"\begin{pmatrix} 1 & \frac{1}{2} \\ 0 & 2 \end{pmatrix}",
                           "[1 0.5; 0 2]"),
                          ("A =\n\n     5     0\n     0     6\n", "[5 0; 0 6]"),
                          ("9*eye(d)", "9*eye(d)")]:
        copy(pasted)
        studio.key("ctrl+a", "ctrl+v")
        wait_for_text(studio, "A", taken)
    wait_for_row(studio, "finished", 1, 2**0.5 / 10)


def test_a_table_is_pasted_over_an_unfolded_matrix(studio):
    start(studio, "[1.000000000000 0.000000000000; 0.000000000000 1.000000000000]")
    line = studio.box("A", "text")[3]
    studio.click("A", "text")
    studio.wait(lambda: studio.box("A", "text")[3] > 1.4 * line, "more lines")
    copy("9\t0\r\n0\t9\r\n")
    studio.key("ctrl+a", "ctrl+v")
    wait_for_text(studio, "A", "[9 0; 0 9]")
    wait_for_row(studio, "finished", 1, 2**0.5 / 10)


def test_the_grid_and_the_formula_follow_each_other(studio):
    start(studio, "[1/3 0; 0 1]")
    open_editor(studio)
    wait_for_text(studio, "Row 1, column 1", "1/3")
    studio.fill("Row 2, column 2", "2 +")
    wait_for_message(studio, r"\(at character", "Edit A")
    studio.type(" 1")
    wait_for_text(studio, "Formula", "[1/3 0; 0 (2 + 1)]")

    studio.fill("Formula", "7")
    wait_for_text(studio, "Row 2, column 2", "7")
    studio.fill("Formula", "ones(3)")
    press(studio, "Resize to 2×2")
    wait_for_text(studio, "Formula", "[1 1; 1 1]")
    studio.key("ctrl+z")
    studio.find("Row 3, column 3")

    for item, formula in [("Zeros", "zeros(d, d)"), ("Identity", "eye(d)"),
                          ("Random Monotone Matrix", re.compile(r"^\[\d+ -?\d+; -?\d+ \d+]$"))]:
        choose(studio, "Fill", item)
        wait_for_text(studio, "Formula", formula)

    copy("3\t0\n0\t3\n")
    studio.click("Row 1, column 2")
    studio.key("ctrl+v")
    wait_for_text(studio, "Formula", "[3 0; 0 3]")
    copy("1\t2\n3\n")
    press(studio, "Paste")
    wait_for_message(studio, "no table", "Edit A")
    wait_for_text(studio, "Formula", "[3 0; 0 3]")
    wait_for_row(studio, "finished", 1, 2**0.5 / 4)


def test_the_grid_shows_the_random_values_that_run(studio):
    path = start(studio, "5*rand", dimension=1)
    open_editor(studio)
    wait_for_text(studio, "Row 1, column 1", re.compile(r"\.\d{9}"))
    wait_for_row(studio, "finished", 1, 1 / (1 + float(studio.text("Row 1, column 1"))))
    assert "5*rand" in path.read_text()


def test_a_megabyte_is_abridged_and_kept(studio):
    size = 400
    path = start(studio, "1", dimension=size)
    rows = [["3.000001" if i == j else "0.000001" for j in range(size)] for i in range(size)]
    copy("\n".join(map("\t".join, rows)))
    studio.click("A", "text")
    studio.key("ctrl+a", "ctrl+v")
    wait_for_text(studio, "A", re.compile(r"^\([\d.]+\s[kM]B\) \[3.000001 1e-6 .{,120}…$"))
    wait_for_row(studio, "finished", 1, size**0.5 / 4)
    assert saved_text(studio, path).count("1e-6") == size * (size - 1)
    open_editor(studio)
    studio.find("Heat map of the matrix")
    wait_for_message(studio, "from 1e-6 to 3", "Edit A")
    press(studio, "Clear the long text", "Edit A")
    wait_for_message(studio, "0 times the identity", "Edit A")


def test_files_are_imported(studio):
    start(studio)
    (studio.home / "A.csv").write_text("4;0\n0;4\n")
    (studio.home / "both.mat").write_bytes(mat_file({"M": [1, 0, 0, 1], "N": [9, 0, 0, 9]}))
    open_editor(studio)
    press(studio, "Import…")
    studio.choose_file(studio.home / "A.csv")
    wait_for_text(studio, "Formula", 'load("A.csv")')
    wait_for_row(studio, "finished", 1, 2**0.5 / 5)

    press(studio, "Import…")
    studio.choose_file(studio.home / "both.mat")
    studio.click("N (2×2)", "list item")
    press(studio, "Import")
    wait_for_text(studio, "Formula", 'load("both.mat", "N")')
    wait_for_text(studio, "Row 2, column 2", "9")
    wait_for_row(studio, "finished", 1, 2**0.5 / 10)

    write_workbook(studio.home / "book.xlsx", {"Old": [[1]], "New": [[7, None], [None, 7]]})
    press(studio, "Import…")
    studio.choose_file(studio.home / "book.xlsx")
    studio.click("New", "list item")
    press(studio, "Import")
    studio.find("Empty cells are NaN (2×2)", "list item")
    studio.click("Empty cells are 0 (2×2)", "list item")
    press(studio, "Import")
    wait_for_text(studio, "Formula", 'load("book.xlsx", "New", "empty as 0")')
    wait_for_row(studio, "finished", 1, 2**0.5 / 8)


def test_a_file_is_dropped_on_a_field(studio):
    start(studio)
    data = studio.home / "A.txt"
    data.write_text("4 0\n0 4\n")
    drop(studio, data, studio.box("A", "text"),
         lambda: studio.text("A", "text") == 'load("A.txt")')
    wait_for_row(studio, "finished", 1, 2**0.5 / 5)


def test_an_image_is_dropped_on_a_vector(studio):
    start(studio, "1", dimension=4)
    image = studio.home / "X.png"
    image.write_bytes(png_file([[0, 153], [204, 0]]))
    studio.point("x0", "text")
    drop(studio, image, studio.box("x0", "text"),
         lambda: studio.text("x0", "text") == 'reshape(load("X.png"), [], 1)')
    wait_for_row(studio, "finished", 1, 1 / 2)


def test_samples_are_dropped_on_a_matrix(studio):
    start(studio)
    data = studio.home / "samples.txt"
    data.write_text("+1 1:3 2:1\n-1 1:-1 2:3\n")
    drop(studio, data, studio.box("A", "text"), lambda: studio.find_all("features (2×2)"))
    press(studio, "Import")
    wait_for_text(studio, "A", 'load("samples.txt", "features")')
    wait_for_row(studio, "finished", 1, (2 / 17)**0.5)


def test_structured_matrices_show_their_pattern(studio):
    path = studio.home / "large.ipsa"
    path.write_text("[experiment]\ndimension = 1\nx0 = 1\n[define]\n"
                    "M = spdiags(ones(1e5, 1)*[-1 4 -1], [-30000 0 1], 1e5, 1e5)\n")
    studio.start(path)
    wait_for_message(studio, "100000×100000 sparse, 269,999 nonzeros", None)
    press(studio, "Edit as a table", "Definitions")
    studio.find("Heat map of the matrix")
    wait_for_message(studio, "from -1 to 4[.]", "Edit M")
    studio.fill("Formula", "convolution([1 2 1]/4, 256, 256)")
    wait_for_message(studio, "65536×65536 convolution", "Edit M")
    wait_for_message(studio, r"from 0 to 0.5 in the \d+ rows shown", "Edit M")


def test_a_long_set_up_is_timed_and_stopped(studio):
    path = studio.home / "slow.ipsa"
    path.write_text("[experiment]\ndimension = 1\nx0 = 1\n[script]\n"
                    "while true, A = rand(300)*rand(300); end\n")
    studio.start(path)
    wait_for_notice(studio, r"Setting up the problem… \d+ s")
    press(studio, "Stop")
    wait_for_notice(studio, "Stopped before")


harness.main()
