package dev.phygate.fingerprint;

/**
 * Where a template's owner is expected: an ellipsoid about its centre. Its size comes from the
 * template and the settings and never from the frame under test, so a sender cannot widen it.
 */
public final class Region {
  /** Enrolment may widen a region by this factor at most, however scattered its frames were. */
  private static final double MAX_WIDENING = 2;

  /** Within one power-up a radio moves by about this part of its wander between them. */
  private static final double STEADINESS = 0.25;

  private final Template template;
  private final FingerprintSettings settings;
  private final double radius;

  Region(Template template, FingerprintSettings settings, double radius) {
    this.template = template;
    this.settings = settings;
    this.radius = radius;
  }

  public double centre(Feature feature) {
    return template.centre(feature);
  }

  /** The deviation of an owner's frames about the centre; vast on an axis that is left out. */
  public double spread(Feature feature) {
    double noise = settings.noise().of(feature);
    return Math.sqrt(hardwareVariance(feature) + noise * noise);
  }

  /** How far the region reaches from its centre, along this axis. */
  public double halfWidth(Feature feature) {
    return radius * spread(feature);
  }

  /** The spread if this frame's own noise were allowed for. It can excuse, but never admit. */
  double spread(Feature feature, Features frame) {
    double noise = Math.max(frame.deviation(feature), settings.noise().of(feature));
    return Math.sqrt(hardwareVariance(feature) + noise * noise);
  }

  /** All of {@link #spread} that a perfect estimate would still have, squared. */
  double hardwareVariance(Feature feature) {
    if (!template.knows(feature)) {
      return Features.UNMEASURED * Features.UNMEASURED;
    }
    Template.Axis axis = template.axis(feature);
    double prior = settings.wander().of(feature);
    double noise = settings.noise().of(feature);
    double most = MAX_WIDENING * Math.max(prior, noise);
    double wander = Math.max(prior, Math.min(axis.wander(), most));
    double jitter = Math.min(axis.jitter(), most);
    // The centre was itself measured on a few power-ups, and is off by their mean wander.
    return wander * wander * (1 + 1 / template.powerUps())
        + axis.error() * axis.error()
        + jitter * jitter;
  }

  /** The distance from the centre to the edge, in spreads. */
  double radius() {
    return radius;
  }

  double a() {
    return template.a();
  }

  double spreadOfA() {
    return slopeOfA() * spread(Feature.IMAGE_RE);
  }

  double spreadOfA(Features frame) {
    return slopeOfA() * spread(Feature.IMAGE_RE, frame);
  }

  /** How much {@code a} changes with the image: 1 / |1 + eta|^2. */
  double slopeOfA() {
    double re = 1 + centre(Feature.IMAGE_RE);
    double im = centre(Feature.IMAGE_IM);
    return 1 / (re * re + im * im);
  }

  /** How much frames of one power-up differ, squared. */
  double frameVariance(Features frame, Feature feature) {
    double noise = frame.deviation(feature);
    double jitter =
        Math.max(template.axis(feature).jitter(), STEADINESS * settings.wander().of(feature));
    return noise * noise + jitter * jitter;
  }
}
