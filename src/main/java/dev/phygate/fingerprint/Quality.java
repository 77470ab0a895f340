package dev.phygate.fingerprint;

import static dev.phygate.fingerprint.FingerprintSettings.NOISE_CEILING;

/** Whether a frame was measured finely enough to count, for enrolment or for a verdict. */
final class Quality {
  private Quality() {}

  /** Carrier leakage is not asked for: some receivers and offsets hide it in every frame. */
  static boolean clear(Features frame, FingerprintSettings settings) {
    return noisiness(frame, settings) <= NOISE_CEILING;
  }

  /** Clear, and hiding no feature that the template knows: that would be one hurdle fewer. */
  static boolean decisive(Features frame, Region region, FingerprintSettings settings) {
    for (Feature feature : settings.features()) {
      if (!(frame.deviation(feature) <= NOISE_CEILING * region.spread(feature))) {
        return false;
      }
    }
    return clear(frame, settings);
  }

  /** The larger of the image's and the offset's deviations, in noise allowances. */
  static double noisiness(Features frame, FingerprintSettings settings) {
    double image = frame.deviation(Feature.IMAGE_RE) / settings.noise().image();
    return settings.features().contains(Feature.CFO_HZ)
        ? Math.max(image, frame.deviation(Feature.CFO_HZ) / settings.noise().cfoHz())
        : image;
  }
}
