package dev.phygate.gateway.health;

import dev.phygate.gateway.report.Alarm;
import dev.phygate.gateway.report.Faults;
import dev.phygate.link.radio.HeadStatus;
import dev.phygate.link.radio.ReceiverReport;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;

/** Notices a radio head that is connected, but that loses samples or gives nothing of use. */
public final class ReceiverCheck implements Check {
  private static final double MAX_CLIPPING = 0.01;
  private static final double MIN_SHARE_OF_SAMPLES = 0.9;

  /** A report covers one second, which a single strong burst or a hiccup can spoil. */
  private static final Duration LASTING = Duration.ofMinutes(1);

  private static final int MANY_CAPTURES = 20;
  private static final Duration TIME_FOR_A_FIRST_FRAME = Duration.ofMinutes(5);

  /** Sensors may be an hour apart, with only other kinds of transmitter heard in between. */
  private static final Duration TIME_FOR_THE_NEXT_FRAME = Duration.ofHours(2);

  /** A head's counts when a frame from it last decoded, or when it connected. */
  private record Mark(long decoded, long captures, long nanos) {}

  /** A head's count of lost bursts when it last rose. */
  private record Loss(long bursts, long nanos) {}

  private final Supplier<List<HeadStatus>> heads;
  private final ToLongFunction<String> decodedAt;
  private final LongSupplier ticker;
  private final Map<String, Mark> marks = new HashMap<>();
  private final Map<String, Loss> losses = new HashMap<>();

  public ReceiverCheck(
      Supplier<List<HeadStatus>> heads, ToLongFunction<String> decodedAt, LongSupplier ticker) {
    this.heads = heads;
    this.decodedAt = decodedAt;
    this.ticker = ticker;
  }

  @Override
  public void run(Faults faults) {
    List<HeadStatus> connected = heads.get().stream().filter(HeadStatus::connected).toList();
    marks.keySet().retainAll(connected.stream().map(HeadStatus::name).toList());
    faults.observeHeads(Alarm.RADIO_STALLED, find(connected, ReceiverCheck::stall), Duration.ZERO);
    faults.observeHeads(Alarm.RADIO_CLIPPING, find(connected, ReceiverCheck::clipping), LASTING);
    faults.observeHeads(Alarm.RADIO_OVERRUN, find(connected, ReceiverCheck::overrun), LASTING);
    faults.observeHeads(Alarm.RADIO_DROPPING, find(connected, this::dropping), Duration.ZERO);
    faults.observeHeads(Alarm.RADIO_UNDECODABLE, find(connected, this::undecodable), Duration.ZERO);
  }

  private static Map<String, String> find(
      List<HeadStatus> heads, Function<HeadStatus, Optional<String>> trouble) {
    Map<String, String> found = new HashMap<>();
    for (HeadStatus head : heads) {
      trouble
          .apply(head)
          .ifPresent(what -> found.put(head.name(), "radio head " + head.name() + " " + what));
    }
    return found;
  }

  private static Optional<String> stall(HeadStatus head) {
    return head.receiver()
        .filter(ReceiverReport::isStalled)
        .map(report -> "has had no samples for " + report.idle().toSeconds() + " s");
  }

  private static Optional<String> clipping(HeadStatus head) {
    return flowing(head)
        .filter(report -> report.clipping() > MAX_CLIPPING)
        .map(report -> "clips " + Math.round(100 * report.clipping()) + "% of its sample values");
  }

  private static Optional<String> overrun(HeadStatus head) {
    return flowing(head)
        .filter(report -> report.samplesPerSecond() < MIN_SHARE_OF_SAMPLES * report.sampleRateHz())
        .map(
            report ->
                "gets %s of its %s samples a second"
                    .formatted(
                        Math.round(report.samplesPerSecond()), Math.round(report.sampleRateHz())));
  }

  private static Optional<ReceiverReport> flowing(HeadStatus head) {
    return head.receiver().filter(report -> report.live() && !report.isStalled());
  }

  /**
   * Any burst may have held a reading, so even one loss is reported. The warning ends after a
   * minute with no further loss.
   */
  private Optional<String> dropping(HeadStatus head) {
    long now = ticker.getAsLong();
    Loss last = losses.get(head.name());
    if (head.lost() > (last == null ? 0 : last.bursts())) {
      last = new Loss(head.lost(), now);
      losses.put(head.name(), last);
    }
    return last != null && now - last.nanos() < LASTING.toNanos()
        ? Optional.of("has lost " + head.lost() + " bursts since the gateway started")
        : Optional.empty();
  }

  private Optional<String> undecodable(HeadStatus head) {
    Mark now = new Mark(decodedAt.applyAsLong(head.name()), head.captures(), ticker.getAsLong());
    Mark last = marks.get(head.name());
    if (last == null || last.decoded() != now.decoded()) {
      marks.put(head.name(), now);
      return Optional.empty();
    }
    long captures = now.captures() - last.captures();
    Duration patience = now.decoded() == 0 ? TIME_FOR_A_FIRST_FRAME : TIME_FOR_THE_NEXT_FRAME;
    return captures >= MANY_CAPTURES && now.nanos() - last.nanos() >= patience.toNanos()
        ? Optional.of("has sent " + captures + " captures in a row in which no frame decodes")
        : Optional.empty();
  }
}
