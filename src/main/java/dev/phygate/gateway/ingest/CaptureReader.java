package dev.phygate.gateway.ingest;

import dev.phygate.fingerprint.Features;
import dev.phygate.gateway.directory.Directory;
import dev.phygate.gateway.directory.KnownDevice;
import dev.phygate.gateway.directory.UnknownTransmitters;
import dev.phygate.gateway.outcome.Decision;
import dev.phygate.gateway.outcome.FrameOutcome;
import dev.phygate.gateway.report.DecisionLog;
import dev.phygate.gateway.report.Metrics;
import dev.phygate.gateway.site.Settings;
import dev.phygate.iq.burst.Burst;
import dev.phygate.link.device.DeviceFrame;
import dev.phygate.link.radio.Capture;
import dev.phygate.phy.Address;
import dev.phygate.phy.Frame;
import dev.phygate.phy.LinkFrame;
import dev.phygate.phy.Phy;
import dev.phygate.phy.Receiver;
import dev.phygate.phy.registry.Phys;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Demodulates a capture, and fingerprints only those frames that a known device claims, so junk
 * costs as little as it can. Each thread needs its own.
 */
public final class CaptureReader {
  private static final int MAX_REUSED_SAMPLES = 8192;
  private static final int MAX_REUSED_ARRAYS = 16;

  private final Triage triage;
  private final Admission admission;
  private final Directory directory;
  private final Settings settings;
  private final DecisionLog log;
  private final Metrics metrics;
  private final Map<Phy, Receiver> receivers = new HashMap<>();
  private final Map<Integer, float[]> samplesByCount = new HashMap<>();

  public CaptureReader(
      Triage triage,
      Admission admission,
      Directory directory,
      Settings settings,
      DecisionLog log,
      Metrics metrics) {
    this.triage = triage;
    this.admission = admission;
    this.directory = directory;
    this.settings = settings;
    this.log = log;
    this.metrics = metrics;
  }

  List<ReceivedCopy> read(Capture capture, CaptureJob job) {
    Phy phy;
    try {
      phy = Phys.named(capture.phy());
    } catch (IllegalArgumentException unknownPhy) {
      String why = String.valueOf(unknownPhy.getMessage());
      log.report(Decision.unmeasured(FrameOutcome.BAD_CAPTURE, "", capture.head(), why));
      return List.of();
    }
    List<ReceivedCopy> copies = new ArrayList<>();
    for (Frame frame : demodulate(phy, capture)) {
      LinkFrame content = frame.content().orElse(null);
      List<Claim> claims = content == null ? List.of() : claims(content, phy, capture.head());
      if (content != null && !claims.isEmpty()) {
        Features features = measure(phy, frame).heardAt(capture.tuning());
        claims.forEach(
            claim ->
                copies.add(
                    new ReceivedCopy(
                        claim, capture.head(), phy, features, content.mayBeRetry(), job)));
      }
    }
    return copies;
  }

  private List<Frame> demodulate(Phy phy, Capture capture) {
    long began = metrics.startTiming();
    Triage.Filter filter = triage.newFilter(phy);
    List<Frame> frames =
        receivers.computeIfAbsent(phy, Phy::newReceiver).receive(unpack(capture), filter);
    metrics.time(Metrics.Timing.DEMODULATE, began);
    if (filter.hasPassedOver()) {
      metrics.drop("strangers_frames");
    } else if (frames.isEmpty()) {
      metrics.drop("no_frame_in_capture");
    }
    for (Frame frame : frames) {
      if (frame.crcOk()) {
        metrics.decoded(capture.head());
      } else {
        metrics.drop("bad_fcs");
      }
    }
    return frames;
  }

  /** Sensors' frames mostly have the same few lengths, so their arrays are used again. */
  private Burst unpack(Capture capture) {
    int samples = capture.sampleCount();
    if (samples > MAX_REUSED_SAMPLES) {
      return capture.burst();
    }
    if (samplesByCount.size() > MAX_REUSED_ARRAYS) {
      samplesByCount.clear();
    }
    return capture.burstIn(samplesByCount.computeIfAbsent(samples, any -> new float[2 * samples]));
  }

  private List<Claim> claims(LinkFrame content, Phy phy, String head) {
    List<Claim> claims = new ArrayList<>();
    List<byte[]> deviceFrames = content.payloads().stream().filter(DeviceFrame::hasMagic).toList();
    if (content.relayed()) {
      // The samples are the access point's, so they say nothing of the device that made the
      // payload.
      deviceFrames.forEach(payload -> metrics.drop("relayed"));
    } else {
      deviceFrames.forEach(payload -> admission.admit(payload, head).ifPresent(claims::add));
    }
    if (claims.isEmpty()
        && content.kind() == LinkFrame.Kind.DATA
        && content.transmitter().isPresent()) {
      Address address = new Address(phy, content.transmitter().get());
      KnownDevice device = directory.withAddress(address);
      if (device != null) {
        admission.admit(device, address, content, head).ifPresent(claims::add);
      } else if (deviceFrames.isEmpty()) {
        directory.noteUnknown(
            new UnknownTransmitters.Frame(
                address, head, content.body(), System.currentTimeMillis()));
      }
    }
    return claims;
  }

  private Features measure(Phy phy, Frame frame) {
    long began = metrics.startTiming();
    Features features = frame.measure(settings.fingerprint(phy).paper().samplesWanted());
    metrics.time(Metrics.Timing.ESTIMATE, began);
    return features;
  }
}
