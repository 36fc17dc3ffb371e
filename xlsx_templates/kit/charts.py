"""Native charts over fixed ranges, set up so that Excel and LibreOffice draw them alike."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from openpyxl.chart import BarChart, LineChart, ScatterChart
from openpyxl.chart.axis import ChartLines, DateAxis
from openpyxl.chart.data_source import AxDataSource, NumDataSource, NumRef, StrRef
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import Series, SeriesLabel
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.chart.text import Text as ChartText
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import (
    CharacterProperties,
    Paragraph,
    ParagraphProperties,
    RegularTextRun,
    RichTextProperties,
)

from xlsx_templates.kit import formats, style
from xlsx_templates.kit.cells import Column, Words
from xlsx_templates.wording import say

_EMU_PER_POINT = 12700


@dataclass(frozen=True)
class Plot:
    """One series."""

    y: Column
    kind: Literal["line", "thin", "points", "bars"] = "line"
    colour: str = ""
    """Blank takes the palette's next colour."""
    x: Column | None = None
    """Its own x values, on a chart whose axis is "numbers"."""
    name: Words = ""
    """Blank takes the column's header, which may be live."""
    right_axis: bool = False
    """Whether it uses a secondary axis, on a chart whose axis is not "numbers"."""


@dataclass(frozen=True)
class Chart:
    title: Words
    x: Column
    plots: Sequence[Plot]
    axis: Literal["dates", "numbers", "labels"] = "dates"
    """"numbers" is a scatter chart, which has no bars. "labels" spaces its points evenly."""
    x_title: Words = ""
    y_title: Words = ""
    y_format: str = ""
    """Blank takes the first plot's number format."""
    bar_gap: int = 60
    """The gap between bars, in percent of a bar."""


def draw(chart: Chart, lang: str) -> Any:
    """The openpyxl chart."""
    layers: dict[tuple[bool, bool], Any] = {}
    for index, plot in enumerate(chart.plots):
        key = (plot.right_axis, plot.kind != "bars")
        if key not in layers:
            layers[key] = _layer(chart, plot, lang)
        layers[key].series.append(_series(chart, plot, index, lang))
    drawn, *others = (layers[key] for key in sorted(layers))
    for other in others:
        drawn += other
    drawn.title = _title(say(chart.title, lang), 11, style.NAVY)
    drawn.roundedCorners = False
    drawn.graphical_properties = GraphicalProperties(solidFill="FFFFFF", ln=LineProperties(noFill=True))
    if len(chart.plots) == 1:
        drawn.legend = None
    else:
        drawn.legend.position, drawn.legend.overlay, drawn.legend.txPr = "b", False, _small_text()
    return drawn


def _layer(chart: Chart, plot: Plot, lang: str) -> Any:
    """The part of a chart that holds the plots of one kind on one scale."""
    if chart.axis == "numbers":
        layer = ScatterChart(scatterStyle="lineMarker")
        layer.x_axis.crossBetween = layer.y_axis.crossBetween = "midCat"
    else:
        layer = BarChart(gapWidth=chart.bar_gap) if plot.kind == "bars" else LineChart()
    layer.varyColors = False
    if chart.axis == "dates":
        layer.x_axis = DateAxis(axId=layer.x_axis.axId, crossAx=layer.y_axis.axId, baseTimeUnit="days")
    x_format = "yyyy-mm" if chart.axis == "dates" else chart.x.number_format
    _set_axis(layer.x_axis, x_format, say(chart.x_title, lang))
    layer.x_axis.axPos, layer.x_axis.majorGridlines, layer.x_axis.crosses = "b", None, "min"
    layer.x_axis.spPr = _stroke(style.GREY, 0.75)
    if plot.right_axis:
        _set_axis(layer.y_axis, plot.y.number_format, "")
        layer.y_axis.axId, layer.y_axis.axPos, layer.y_axis.crosses = 200, "r", "max"
        layer.y_axis.majorGridlines, layer.y_axis.tickLblPos = None, "high"
    else:
        _set_axis(layer.y_axis, chart.y_format or chart.plots[0].y.number_format, say(chart.y_title, lang))
        layer.y_axis.majorGridlines = ChartLines(_stroke(style.RULE, 0.5))
    if any(other.kind == "bars" for other in chart.plots):
        layer.x_axis.crosses = "autoZero"  # Bars grow from where the axes cross.
    layer.y_axis.spPr = GraphicalProperties(ln=LineProperties(noFill=True))
    return layer


def _set_axis(axis: Any, number_format: str, title: str) -> None:
    axis.delete = False  # openpyxl's default hides the axis in Excel.
    axis.tickLblPos = "low"
    axis.number_format = number_format or formats.GENERAL
    axis.numFmt.sourceLinked = False
    axis.txPr = _small_text()
    if title:
        axis.title = _title(title, 9, style.MUTED)


def _series(chart: Chart, plot: Plot, index: int, lang: str) -> Series:
    colour = plot.colour or style.PALETTE[index % len(style.PALETTE)]
    name = SeriesLabel(v=say(plot.name, lang)) if plot.name else SeriesLabel(strRef=StrRef(plot.y.header))
    series = Series(idx=index, order=index, tx=name)
    x = AxDataSource(numRef=NumRef((plot.x or chart.x).address))
    y = NumDataSource(NumRef(plot.y.address))
    if chart.axis == "numbers":
        series.xVal, series.yVal = x, y
    elif chart.axis == "labels" and chart.x.number_format == formats.GENERAL:
        series.cat, series.val = AxDataSource(strRef=StrRef(chart.x.address)), y
    else:
        series.cat, series.val = x, y
    if plot.kind == "bars":
        series.spPr, series.invertIfNegative = GraphicalProperties(solidFill=colour), False
        return series
    series.smooth = False
    if plot.kind == "points":
        series.spPr = GraphicalProperties(ln=LineProperties(noFill=True))
        dot = GraphicalProperties(solidFill=colour, ln=LineProperties(solidFill=colour))
        series.marker = Marker("circle", size=4, spPr=dot)
    else:
        series.spPr, series.marker = _stroke(colour, 0.5 if plot.kind == "thin" else 1.25), Marker("none")
    return series


def _stroke(colour: str, points: float) -> GraphicalProperties:
    return GraphicalProperties(ln=LineProperties(solidFill=colour, w=round(points * _EMU_PER_POINT)))


def _title(words: str, points: int, colour: str) -> Title:
    font = CharacterProperties(sz=points * 100, b=points > 9, solidFill=colour)
    paragraph = Paragraph(ParagraphProperties(defRPr=font), r=[RegularTextRun(font, words)])
    return Title(ChartText(rich=RichText(p=[paragraph])), overlay=False)


def _small_text() -> RichText:
    font = CharacterProperties(sz=900, solidFill=style.MUTED)
    paragraph = Paragraph(ParagraphProperties(defRPr=font), endParaRPr=font, r=[])
    # The host picks the angle. At a small angle LibreOffice shifts the labels sideways, and at 0 it
    # splits crowded ones over several lines.
    return RichText(RichTextProperties(vert="horz"), p=[paragraph])
