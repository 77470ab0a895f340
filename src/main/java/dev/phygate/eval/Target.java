package dev.phygate.eval;

import dev.phygate.eval.report.Markup;

/** Something that the project aims for, and what this run measured. */
public record Target(String aim, String measured, boolean met) {
  static Target atMost(String what, double limit, Rate rate) {
    String aim = what + ": at most " + Markup.number(100 * limit, 3) + "%";
    return new Target(aim, rate.toString(), rate.share() <= limit);
  }

  Target beside(String remark) {
    return new Target(aim, measured + "; " + remark, met);
  }
}
