package dev.phygate.eval.report;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;

/**
 * One curve or set of points.
 *
 * @param name empty to keep it out of the legend
 * @param colour series with the same number share a colour
 */
public record Series(String name, Style style, int colour, List<Point> points) {
  /** How the points are drawn. */
  public enum Style {
    LINE,
    DASHED,
    DOTS,
    LINE_AND_DOTS
  }

  /** A value, with its confidence interval if {@code low < high}. */
  public record Point(double x, double y, double low, double high) {
    public Point(double x, double y) {
      this(x, y, y, y);
    }
  }

  public static Series of(
      String name, Style style, int colour, double[] xs, DoubleUnaryOperator y) {
    return measured(name, style, colour, xs, x -> new Point(x, y.applyAsDouble(x)));
  }

  public static Series measured(
      String name, Style style, int colour, double[] xs, DoubleFunction<Point> point) {
    return new Series(name, style, colour, Arrays.stream(xs).mapToObj(point).toList());
  }

  /** {@code count} evenly spaced values, both ends included. */
  public static double[] steps(double from, double to, int count) {
    double[] values = new double[count];
    Arrays.setAll(values, i -> from + (to - from) * i / (count - 1));
    return values;
  }
}
