package dev.phygate.eval.report;

import java.util.ArrayList;
import java.util.List;

/** Series on two axes. */
public record Plot(String name, String title, Axis x, Axis y, List<Series> series)
    implements Figure {
  private static final int CSV_DIGITS = 12;

  /** A logarithmic axis leaves out what is not above zero. */
  public record Axis(String label, boolean logarithmic) {}

  public static Axis linear(String label) {
    return new Axis(label, false);
  }

  public static Axis log(String label) {
    return new Axis(label, true);
  }

  @Override
  public Table data() {
    List<List<String>> rows = new ArrayList<>();
    for (Series one : series) {
      for (Series.Point point : one.points()) {
        boolean interval = point.low() < point.high();
        rows.add(
            List.of(
                one.name(),
                Markup.number(point.x(), CSV_DIGITS),
                Markup.number(point.y(), CSV_DIGITS),
                interval ? Markup.number(point.low(), CSV_DIGITS) : "",
                interval ? Markup.number(point.high(), CSV_DIGITS) : ""));
      }
    }
    return new Table(name, List.of("series", x.label(), y.label(), "low", "high"), rows);
  }

  /** An SVG element that also stands as a file of its own. */
  @Override
  public String html() {
    return new Svg(this).draw();
  }
}
