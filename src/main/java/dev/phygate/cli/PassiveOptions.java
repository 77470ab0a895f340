package dev.phygate.cli;

import dev.phygate.fingerprint.FeatureEstimator;
import dev.phygate.fingerprint.Features;
import dev.phygate.gateway.Site;
import dev.phygate.phy.Frame;
import dev.phygate.phy.MacAddress;
import dev.phygate.phy.MacFrame;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import picocli.CommandLine.Option;

/** The recordings that a passive device is enrolled from. */
final class PassiveOptions {
  static final int MAX_FRAMES_PER_RECORDING = 5000;

  @Option(
      names = "--from",
      arity = "1..*",
      paramLabel = "FILE",
      description = "Recordings of a passive device, best from several power-ups.")
  private List<String> files = List.of();

  @Option(
      names = "--radio",
      paramLabel = "NAME",
      description = "The radio head whose receiver made the recordings (default: local).")
  private String head = Site.LOCAL_HEAD;

  boolean areGiven() {
    return !files.isEmpty();
  }

  String head() {
    return head;
  }

  /** The frames from one address in each recording that has any. */
  List<List<Features>> framesOf(MacAddress address, RecordingOptions recording, Output output)
      throws IOException {
    List<List<Features>> recordings = new ArrayList<>();
    Set<String> others = new TreeSet<>();
    FeatureEstimator estimator = new FeatureEstimator();
    for (String file : files) {
      List<Features> frames = new ArrayList<>();
      FrameScan.Result scan =
          FrameScan.run(
              recording,
              file,
              output,
              frame -> {
                Optional<MacAddress> sender = transmitterOf(frame);
                if (sender.equals(Optional.of(address))
                    && frames.size() < MAX_FRAMES_PER_RECORDING) {
                  frames.add(estimator.estimate(frame));
                } else if (others.size() < 8) {
                  sender.map(MacAddress::toString).ifPresent(others::add);
                }
              });
      if (files.size() == 1) {
        scan.requireFrames();
      }
      if (!frames.isEmpty()) {
        recordings.add(frames);
      } else if (files.size() > 1) {
        output.note("warning: " + file + " has no frame from " + address + ": " + scan.summary());
      }
    }
    if (recordings.isEmpty()) {
      throw new IOException(
          "no frame from "
              + address
              + " in the recordings"
              + (others.isEmpty() ? "" : "; they hold " + String.join(", ", others)));
    }
    return recordings;
  }

  static Optional<MacAddress> transmitterOf(Frame frame) {
    return frame.crcOk()
        ? MacFrame.parse(frame.psdu()).flatMap(MacFrame::transmitter)
        : Optional.empty();
  }
}
