from concurrent.futures import ThreadPoolExecutor
from datetime import date

from matplotlib.figure import Figure as Canvas

from reports.figure import Figure
from reports.figures import style
from reports.writers.image import write_figure


def draw(canvas):
    axes = canvas.subplots()
    axes.plot([date(2018, 6, 1), date(2018, 8, 1)], [0, 20000])
    axes.set_title(r"$5 \oops <b> $6")
    style.day_axis(axes.xaxis)
    style.thousands_axis(axes.yaxis)


FIGURE = Figure("counts", "Counts.", draw)


def test_labels_are_plain_text_in_the_house_formats():
    svg = write_figure(FIGURE, live_text=True).decode()
    for text in (r"$5 \oops &lt;b&gt; $6", "20,000", "1 Jul"):
        assert f">{text}<" in svg


def test_threads_get_the_same_bytes():
    with ThreadPoolExecutor(3) as pool:
        assert len(set(pool.map(write_figure, [FIGURE] * 3))) == 1


def test_png():
    assert write_figure(FIGURE, "png").startswith(b"\x89PNG")


def test_an_accented_formula_is_drawn_as_outlines():
    figure = Figure("a", "A.", lambda canvas: canvas.text(0, 0, r"$\hat{S}$", parse_math=True))
    assert b"<text" not in write_figure(figure, live_text=True)


def test_a_key_of_long_names_stays_inside_the_figure():
    canvas = Canvas(figsize=(6.5, 3))
    axes = canvas.subplots()
    for number in range(4):
        axes.plot([0, number], label=f"Northwest Gulf of Alaska, group {number}")
    style.legend(canvas, 4)
    (key,) = canvas.legends
    assert len(key.get_texts()) == 4
    assert key.get_window_extent().width <= canvas.bbox.width
