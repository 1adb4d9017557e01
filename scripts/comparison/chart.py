"""Build and query times as an SVG of horizontal bars."""

import math
from collections.abc import Callable
from html import escape

from .build import FLOOR
from .report import Report, Row

WIDTH = 900
MARGIN = 16
BARS_LEFT = 410
BARS_WIDTH = 390
BAR_HEIGHT = 13
# Mid tones, which read on white and on dark pages alike.
INK = "#747d87"
OURS = "#2f81f7"
THEIRS = "#c9822b"


class Canvas:
    """Draws from the top down."""

    def __init__(self) -> None:
        self.shapes: list[str] = []
        self.y = 0.0

    def text(self, x: float, y: float, words: str, style: str = "") -> None:
        self.shapes.append(
            f'<text x="{x:.1f}" y="{y:.1f}" {style}>{escape(words)}</text>'
        )

    def heading(self, words: str) -> None:
        self.text(MARGIN, self.y + 26, words, 'font-size="15" font-weight="bold"')
        self.y += 42

    def group(
        self, label: str, bars: list[tuple[float, str, str]], font: str = "inherit"
    ) -> None:
        """Each bar is its share of the full width, its colour and its caption."""
        middle = self.y + len(bars) * (BAR_HEIGHT + 2) / 2 + 3
        self.text(
            BARS_LEFT - 10, middle, label, f'text-anchor="end" font-family="{font}"'
        )
        for share, colour, caption in bars:
            length = max(1.0, share * BARS_WIDTH)
            self.shapes.append(
                f'<rect x="{BARS_LEFT}" y="{self.y:.1f}" width="{length:.1f}" '
                f'height="{BAR_HEIGHT}" rx="2" fill="{colour}"/>'
            )
            self.text(BARS_LEFT + length + 6, self.y + BAR_HEIGHT - 2, caption)
            self.y += BAR_HEIGHT + 2
        self.y += 8

    def axis(self, ticks: dict[str, float]) -> None:
        places = {
            label: BARS_LEFT + share * BARS_WIDTH for label, share in ticks.items()
        }
        marks = "".join(f"M{x:.1f} {self.y:.1f}v5" for x in places.values())
        self.shapes.append(
            f'<path d="M{BARS_LEFT} {self.y:.1f}h{BARS_WIDTH}{marks}" stroke="{INK}"/>'
        )
        for label, x in places.items():
            self.text(x, self.y + 18, label, 'text-anchor="middle"')
        self.y += 24

    def footnote(self, words: str) -> None:
        self.y += 16
        self.text(MARGIN, self.y, words, 'font-size="11"')

    def svg(self) -> str:
        height = round(self.y + MARGIN)
        root = (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
            f'viewBox="0 0 {WIDTH} {height}" role="img" font-family="sans-serif" '
            f'font-size="12" fill="{INK}">'
        )
        return "\n".join(
            [root, "<title>Build and query times</title>", *self.shapes, "</svg>\n"]
        )


def draw(report: Report) -> str:
    canvas = Canvas()
    builds = {
        (str(row["name"]), int(row["threads"])): float(row["seconds"])
        for section in ("build", "cwb")
        if section in report.tables
        for row in report.tables[section].rows
        if row["name"] != FLOOR
    }
    if builds:
        draw_builds(canvas, builds)
    if "jobs" in report.tables:
        draw_times(canvas, "Pages, lists and tables", report.tables["jobs"].rows)
    if "queries" in report.tables:
        draw_times(canvas, "Counting hits", report.tables["queries"].rows)
    canvas.footnote(f"Corpus: {report.corpus}")
    canvas.footnote(f"Machine: {report.machine}")
    return canvas.svg()


def draw_builds(canvas: Canvas, builds: dict[tuple[str, int], float]) -> None:
    canvas.heading("Building the index: seconds, shorter is better")
    longest = max(builds.values())
    for (name, threads), seconds in sorted(builds.items(), key=lambda build: build[1]):
        label = f"{name}, {threads} thread{'s' if threads > 1 else ''}"
        colour = OURS if name == "bncx" else THEIRS
        canvas.group(label, [(seconds / longest, colour, f"{seconds:,.1f} s")])


def draw_times(canvas: Canvas, title: str, rows: list[Row]) -> None:
    canvas.heading(f"{title}, whole process: milliseconds on a log scale")
    series = [
        each
        for each in (("ms", "bncx", OURS), ("cwb_ms", "CWB", THEIRS))
        if each[0] in rows[0]
    ]
    share, ticks = log_scale([float(row[key]) for row in rows for key, _, _ in series])
    for row in rows:
        bars = [
            (share(float(row[key])), colour, f"{name} {row[key]:,.1f}")
            for key, name, colour in series
        ]
        if "query" in row:
            canvas.group(str(row["query"]), bars, font="monospace")
        else:
            canvas.group(str(row["name"]).replace("*", ""), bars)
    canvas.axis({f"{tick:,g} ms": share(tick) for tick in ticks})


def log_scale(values: list[float]) -> tuple[Callable[[float], float], list[float]]:
    """A value's share of the axis, and the powers of ten that span the values."""
    low = math.floor(math.log10(min(values)))
    high = math.floor(math.log10(max(values))) + 1
    ticks = [10.0**power for power in range(low, high + 1)]
    return lambda value: (math.log10(value) - low) / (high - low), ticks
