package dev.phygate.fingerprint;

import dev.phygate.fingerprint.quantizer.Bin;
import dev.phygate.fingerprint.quantizer.Quantizer;
import java.util.List;
import java.util.stream.DoubleStream;

/** Step 1: is the estimate of {@code a} in the registered bin, or in the guard band beside it? */
final class BinTest {
  private final Quantizer quantizer;
  private final double guardDeviations;

  BinTest(FingerprintSettings settings) {
    quantizer = Quantizer.of(settings.quantizer(), settings.range().a(), settings.levels());
    guardDeviations = Tails.normalLimit(settings.stepOneRho() / 2);
  }

  double entropyBits(List<Template> enrolled) {
    double[] subBoundaries =
        enrolled.stream()
            .flatMapToDouble(t -> DoubleStream.of(t.subBoundaryBelow(), t.subBoundaryAbove()))
            .toArray();
    return quantizer.dividedAt(subBoundaries).entropyBits();
  }

  /** The bin at enrolment, cut at any sub-boundaries. */
  Bin bin(Template template) {
    Bin whole = quantizer.binOf(template.enrolledA());
    return new Bin(
        whole.index(),
        Math.max(whole.lower(), template.subBoundaryBelow()),
        Math.min(whole.upper(), template.subBoundaryAbove()),
        whole.inRange());
  }

  /** The bin travels with the template as it drifts. */
  boolean passes(Template template, double a, double deviation) {
    Bin bin = bin(template);
    double undrifted = a - (template.a() - template.enrolledA());
    double guard = guardDeviations * deviation;
    return undrifted >= bin.lower() - guard && undrifted <= bin.upper() + guard;
  }

  Template separate(Template own, Template neighbour) {
    double a = own.enrolledA();
    double other = neighbour.enrolledA();
    double midpoint = (a + other) / 2;
    if (midpoint <= own.subBoundaryBelow()
        || midpoint >= own.subBoundaryAbove()
        || a == other
        || quantizer.binOf(a).index() != quantizer.binOf(other).index()) {
      return own;
    }
    return other < a
        ? own.between(midpoint, own.subBoundaryAbove())
        : own.between(own.subBoundaryBelow(), midpoint);
  }
}
