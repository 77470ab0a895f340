package dev.phygate.gateway.ingest;

import dev.phygate.link.radio.Capture;
import dev.phygate.link.radio.CaptureSink;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The channels on which each radio head has sent captures since the start. It is thread-safe. */
public final class HeardChannels {
  /** A head names its own channels, so there must be a limit. Bluetooth LE has 40. */
  private static final int MAX_CHANNELS_PER_HEAD = 64;

  /** {@code carrierHz} is 0 if the head does not know what its receiver is tuned to. */
  public record Channel(String phy, double carrierHz) {}

  /** How many captures came on one channel. */
  public record Use(Channel channel, long captures) {}

  private final Map<String, Map<Channel, Long>> capturesByHead = new HashMap<>();

  /** A sink that counts each capture which {@code next} takes. */
  public CaptureSink counting(CaptureSink next) {
    return (capture, completion) -> {
      boolean taken = next.offer(capture, completion);
      if (taken) {
        count(capture);
      }
      return taken;
    };
  }

  private synchronized void count(Capture capture) {
    Map<Channel, Long> captures =
        capturesByHead.computeIfAbsent(capture.head(), any -> new HashMap<>());
    Channel channel = new Channel(capture.phy(), capture.tuning().carrierHz());
    if (captures.size() < MAX_CHANNELS_PER_HEAD || captures.containsKey(channel)) {
      captures.merge(channel, 1L, Long::sum);
    }
  }

  /** The busiest comes first. */
  public synchronized List<Use> of(String head) {
    return capturesByHead.getOrDefault(head, Map.of()).entrySet().stream()
        .map(entry -> new Use(entry.getKey(), entry.getValue()))
        .sorted(Comparator.comparingLong(Use::captures).reversed())
        .toList();
  }
}
