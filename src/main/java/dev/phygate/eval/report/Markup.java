package dev.phygate.eval.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Text and numbers, as they go into a report. */
public final class Markup {
  private Markup() {}

  /** A number with at most this many significant digits, and no exponent. */
  public static String number(double value, int digits) {
    return Double.isFinite(value)
        ? new BigDecimal(value, new MathContext(digits)).stripTrailingZeros().toPlainString()
        : "";
  }

  /** A share from 0 to 1, as a percentage. */
  public static String percent(double share) {
    return format("%.2f%%", 100 * share);
  }

  /** {@link String#format} that is the same in every locale. */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the compile path.
  public static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
