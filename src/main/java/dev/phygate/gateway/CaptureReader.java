package dev.phygate.gateway;

import dev.phygate.fingerprint.FeatureEstimator;
import dev.phygate.fingerprint.Features;
import dev.phygate.link.device.DeviceFrame;
import dev.phygate.link.radio.Capture;
import dev.phygate.phy.Frame;
import dev.phygate.phy.MacFrame;
import dev.phygate.phy.Phy;
import dev.phygate.phy.Receiver;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Demodulates a capture, and fingerprints only those frames that a known device claims, so junk
 * costs as little as it can. One for each thread.
 */
final class CaptureReader {
  private final Parts parts;
  private final Admission admission;
  private final Map<String, Receiver> receivers = new HashMap<>();
  private final FeatureEstimator estimator = new FeatureEstimator();

  CaptureReader(Parts parts, Admission admission) {
    this.parts = parts;
    this.admission = admission;
  }

  List<Heard> read(Capture capture, CaptureJob job) {
    Metrics metrics = parts.metrics();
    Receiver receiver;
    try {
      receiver = receivers.computeIfAbsent(capture.phy(), name -> Phy.named(name).newReceiver());
    } catch (IllegalArgumentException unknownPhy) {
      String why = String.valueOf(unknownPhy.getMessage());
      parts.journal().report(Decision.unmeasured(Outcome.BAD_CAPTURE, "", capture.head(), why));
      return List.of();
    }
    long began = parts.environment().nanos();
    List<Frame> frames = receiver.receive(capture.burst());
    metrics.time(Metrics.Timing.DEMODULATE, parts.environment().nanos() - began);
    if (frames.isEmpty()) {
      metrics.drop("no_frame_in_capture");
    }
    List<Heard> heard = new ArrayList<>();
    for (Frame frame : frames) {
      if (!frame.crcOk()) {
        metrics.drop("bad_fcs");
        continue;
      }
      metrics.pass(Metrics.Stage.DECODED);
      List<Claim> claims =
          MacFrame.parse(frame.psdu()).map(mac -> claims(mac, capture.head())).orElse(List.of());
      if (!claims.isEmpty()) {
        Features features = estimate(frame);
        claims.forEach(claim -> heard.add(new Heard(claim, capture.head(), features, job)));
      }
    }
    return heard;
  }

  private List<Claim> claims(MacFrame mac, String head) {
    if (!mac.isData()) {
      return List.of();
    }
    List<Claim> claims = new ArrayList<>();
    for (byte[] payload : mac.payloads()) {
      if (DeviceFrame.hasMagic(payload)) {
        admission.admit(payload, head).ifPresent(claims::add);
      }
    }
    KnownDevice passive = mac.transmitter().map(parts.directory()::withAddress).orElse(null);
    if (passive != null && claims.isEmpty()) {
      claims.add(Claim.Passive.of(passive, mac.sequenceControl(), mac.body()));
    }
    return claims;
  }

  private Features estimate(Frame frame) {
    long began = parts.environment().nanos();
    Features features = estimator.estimate(frame, parts.settings().fingerprint().samplesWanted());
    parts.metrics().time(Metrics.Timing.ESTIMATE, parts.environment().nanos() - began);
    return features;
  }
}
