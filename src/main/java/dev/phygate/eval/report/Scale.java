package dev.phygate.eval.report;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;

/** Maps an axis's values to pixels, over a range that holds all of them. */
final class Scale {
  private static final int WANTED_TICKS = 6;
  private static final double MARGIN = 0.04;

  private final boolean logarithmic;
  private final double min;
  private final double max;
  private final double fromPixel;
  private final double toPixel;

  Scale(boolean logarithmic, DoubleStream values, double fromPixel, double toPixel) {
    this.logarithmic = logarithmic;
    this.fromPixel = fromPixel;
    this.toPixel = toPixel;
    DoubleSummaryStatistics seen = values.filter(this::shows).map(this::warp).summaryStatistics();
    double low = seen.getCount() == 0 ? 0 : seen.getMin();
    double high = seen.getCount() == 0 ? 0 : seen.getMax();
    boolean flat = high - low <= 1e-9 * Math.abs(high);
    double margin = flat ? Math.max(1, Math.abs(high)) / 2 : MARGIN * (high - low);
    min = low - margin;
    max = high + margin;
  }

  boolean shows(double value) {
    return Double.isFinite(warp(value));
  }

  /** A value that a logarithmic axis cannot show goes to its lower end. */
  double pixel(double value) {
    return fromPixel
        + (toPixel - fromPixel) * (shows(value) ? (warp(value) - min) / (max - min) : 0);
  }

  List<Double> ticks() {
    List<Double> ticks = new ArrayList<>();
    if (logarithmic) {
      int stride = (int) Math.ceil((max - min) / (WANTED_TICKS + 2));
      for (int power = (int) Math.floor(min); power <= max; power += stride) {
        for (int digit : max - min < 2.5 ? List.of(1, 2, 5) : List.of(1)) {
          ticks.add(digit * Math.pow(10, power));
        }
      }
      ticks.removeIf(tick -> warp(tick) < min || warp(tick) > max);
      return ticks;
    }
    double rough = (max - min) / WANTED_TICKS;
    double decade = Math.pow(10, Math.floor(Math.log10(rough)));
    double leading = rough / decade;
    double step = decade * (leading > 6 ? 10 : leading > 2.5 ? 5 : leading > 1.2 ? 2 : 1);
    for (long i = (long) Math.ceil(min / step); i * step <= max; i++) {
      ticks.add(i * step);
    }
    return ticks;
  }

  private double warp(double value) {
    return logarithmic ? Math.log10(value) : value;
  }
}
