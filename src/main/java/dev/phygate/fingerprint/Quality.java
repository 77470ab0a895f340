package dev.phygate.fingerprint;

import static dev.phygate.fingerprint.FingerprintSettings.NOISE_CEILING;

/** Whether a frame was measured finely enough to count, for enrolment or for a verdict. */
final class Quality {
  private Quality() {}

  /** Carrier leakage is not asked for: some receivers and offsets hide it in every frame. */
  static boolean clear(Features frame, FingerprintSettings settings) {
    // Phase noise can make a short frame's offset far coarser than its SNR suggests.
    double offsetLimit =
        Math.max(settings.wander().cfoHz(), NOISE_CEILING * settings.noise().cfoHz());
    return frame.deviation(Feature.IMAGE_RE) <= NOISE_CEILING * settings.noise().image()
        && (frame.deviation(Feature.CFO_HZ) <= offsetLimit
            || !settings.features().contains(Feature.CFO_HZ));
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
}
