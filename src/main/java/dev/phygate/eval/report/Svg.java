package dev.phygate.eval.report;

import static dev.phygate.eval.report.Markup.escape;
import static dev.phygate.eval.report.Markup.format;

import dev.phygate.eval.report.Series.Point;
import dev.phygate.eval.report.Series.Style;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Draws one plot. */
final class Svg {
  private static final int WIDTH = 480;
  private static final int LEFT = 64;
  private static final int RIGHT = WIDTH - 16;
  private static final int TOP = 32;
  private static final int BOTTOM = 260;
  private static final int LEGEND_TOP = BOTTOM + 56;
  private static final int LEGEND_ROW = 17;

  /** Okabe and Ito's colours, which colour-blind readers can tell apart. */
  private static final List<String> COLOURS =
      List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000");

  private final Plot plot;
  private final Scale x;
  private final Scale y;
  private final StringBuilder svg = new StringBuilder();

  Svg(Plot plot) {
    this.plot = plot;
    List<Point> points = plot.series().stream().flatMap(one -> one.points().stream()).toList();
    x = new Scale(plot.x().logarithmic(), points.stream().mapToDouble(Point::x), LEFT, RIGHT);
    DoubleStream heights =
        points.stream().flatMapToDouble(p -> DoubleStream.of(p.y(), p.low(), p.high()));
    y = new Scale(plot.y().logarithmic(), heights, BOTTOM, TOP);
  }

  String draw() {
    List<Series> named = plot.series().stream().filter(one -> !one.name().isEmpty()).toList();
    int height = LEGEND_TOP + LEGEND_ROW * ((named.size() + 1) / 2);
    svg.append(
        format(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" viewBox=\"0 0 %d %d\" role=\"img\""
                + " font-family=\"sans-serif\" font-size=\"11\"><title>%s</title>"
                + "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n",
            WIDTH, WIDTH, height, escape(plot.title())));
    text(
        WIDTH / 2.0,
        18,
        "text-anchor=\"middle\" font-weight=\"bold\" font-size=\"12\"",
        plot.title());
    axes();
    plot.series().forEach(this::series);
    for (int i = 0; i < named.size(); i++) {
      legend(named.get(i), 20 + (i % 2) * 228, LEGEND_TOP + LEGEND_ROW * (i / 2));
    }
    return svg.append("</svg>\n").toString();
  }

  private void axes() {
    for (double tick : x.ticks()) {
      path("#e4e4e4", "", format("M%.1f %dV%d", x.pixel(tick), TOP, BOTTOM));
      text(x.pixel(tick), BOTTOM + 15, "text-anchor=\"middle\"", Markup.number(tick, 8));
    }
    for (double tick : y.ticks()) {
      path("#e4e4e4", "", format("M%d %.1fH%d", LEFT, y.pixel(tick), RIGHT));
      text(LEFT - 5, y.pixel(tick) + 4, "text-anchor=\"end\"", Markup.number(tick, 8));
    }
    path("#666", "", format("M%d %dV%dH%d", LEFT, TOP, BOTTOM, RIGHT));
    text((LEFT + RIGHT) / 2.0, BOTTOM + 33, "text-anchor=\"middle\"", plot.x().label());
    text(
        -(TOP + BOTTOM) / 2.0,
        14,
        "text-anchor=\"middle\" transform=\"rotate(-90)\"",
        plot.y().label());
  }

  private void series(Series series) {
    List<Point> shown =
        series.points().stream().filter(p -> x.shows(p.x()) && y.shows(p.y())).toList();
    for (Point p : shown) {
      if (p.low() < p.high()) {
        String bar = format("M%.1f %.1fV%.1f", x.pixel(p.x()), y.pixel(p.low()), y.pixel(p.high()));
        path(colour(series), "", bar);
      }
    }
    List<String> pixels =
        shown.stream().map(p -> format("%.1f %.1f", x.pixel(p.x()), y.pixel(p.y()))).toList();
    mark(series, pixels, pixels);
  }

  private void legend(Series series, int left, int middle) {
    mark(
        series,
        List.of(left + " " + middle, (left + 22) + " " + middle),
        List.of((left + 11) + " " + middle));
    text(left + 28, middle + 4, "", series.name());
  }

  private void mark(Series series, List<String> line, List<String> dots) {
    if (series.style() != Style.DOTS && !line.isEmpty()) {
      String dashes = series.style() == Style.DASHED ? " stroke-dasharray=\"5 3\"" : "";
      path(colour(series), " stroke-width=\"1.6\"" + dashes, "M" + String.join("L", line));
    }
    if (series.style() == Style.DOTS || series.style() == Style.LINE_AND_DOTS) {
      String marks = dots.stream().map(at -> "M" + at + "h0").collect(Collectors.joining());
      path(colour(series), " stroke-width=\"4.5\" stroke-linecap=\"round\"", marks);
    }
  }

  private void path(String colour, String attributes, String steps) {
    svg.append(
        format("<path fill=\"none\" stroke=\"%s\"%s d=\"%s\"/>\n", colour, attributes, steps));
  }

  private void text(double left, double baseline, String attributes, String text) {
    svg.append(
        format(
            "<text x=\"%.1f\" y=\"%.1f\" %s>%s</text>\n",
            left, baseline, attributes, escape(text)));
  }

  private static String colour(Series series) {
    return COLOURS.get(series.colour() % COLOURS.size());
  }
}
