package dev.phygate.gateway.report;

import dev.phygate.fingerprint.Verdict;
import dev.phygate.gateway.outcome.FrameOutcome;
import dev.phygate.link.radio.LinkDrop;
import io.prometheus.metrics.core.datapoints.CounterDataPoint;
import io.prometheus.metrics.core.datapoints.DistributionDataPoint;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;

/** What a running gateway counts and times. */
public final class Metrics {
  /** The funnel: captures heard, and the frames from them that passed each later stage. */
  public enum Stage {
    HEARD,
    DECODED,
    ADMITTED,
    AUTHENTICATED,
    PUBLISHED
  }

  public enum Timing {
    DEMODULATE,
    ESTIMATE,
    AUTHENTICATE,
    SIGN,
    COMMIT,
    /** From a capture's arrival to its reply. */
    TOTAL
  }

  private static final double[] LATENCY_BOUNDS_SECONDS = {
    25e-6, 100e-6, 250e-6, 1e-3, 2.5e-3, 5e-3, 10e-3, 20e-3, 50e-3, 0.25, 1
  };

  /** The causes that {@link #drop} is given, apart from those of the radio link. */
  private static final List<String> DROP_CAUSES =
      List.of(
          "audit_queue_full",
          "bad_fcs",
          "relayed",
          "device_face_error",
          "internal_error",
          "no_frame_in_capture",
          "reply_queue_full",
          "strangers_frames",
          "waiting_frames_full");

  private final LongSupplier ticker;
  private final Map<String, LongAdder> decodedByHead = new ConcurrentHashMap<>();
  private final PrometheusRegistry registry = new PrometheusRegistry();
  private final Map<Stage, CounterDataPoint> stages = new EnumMap<>(Stage.class);
  private final Map<FrameOutcome, CounterDataPoint> refusals = new EnumMap<>(FrameOutcome.class);
  private final Map<Timing, DistributionDataPoint> timings = new EnumMap<>(Timing.class);
  private final Counter drops = counter("drops", "Work shed or lost, by cause", "cause");
  private final Counter alarms = counter("alarms", "Alarms raised, by event", "event");
  private final Counter shadowed =
      counter("shadow_verdicts", "Fingerprint verdicts that shadow mode overrode", "verdict");

  /** {@code ticker} gives monotonic nanoseconds. */
  public Metrics(LongSupplier ticker) {
    this.ticker = ticker;
    Counter funnel = counter("funnel", "Captures heard, and frames past each stage", "stage");
    for (Stage stage : Stage.values()) {
      stages.put(stage, funnel.labelValues(label(stage)));
    }
    Counter refused = counter("refusals", "Frames refused, by reason", "reason");
    for (FrameOutcome outcome : FrameOutcome.values()) {
      if (outcome.isRefusal()) {
        refusals.put(outcome, refused.labelValues(outcome.label()));
      }
    }
    Histogram latency =
        Histogram.builder()
            .name("phygate_latency_seconds")
            .help("Time spent, by stage")
            .labelNames("stage")
            .classicOnly()
            .classicUpperBounds(LATENCY_BOUNDS_SECONDS)
            .withoutExemplars()
            .register(registry);
    for (Timing timing : Timing.values()) {
      timings.put(timing, latency.labelValues(label(timing)));
    }
    startAtZero();
  }

  /** Prometheus sees no increase in a counter whose first sample is already 1. */
  private void startAtZero() {
    DROP_CAUSES.forEach(drops::initLabelValues);
    for (LinkDrop reason : LinkDrop.values()) {
      drops.initLabelValues(cause(reason));
    }
    for (Alarm alarm : Alarm.values()) {
      alarms.initLabelValues(alarm.event());
    }
    shadowed.initLabelValues(label(Verdict.REJECT));
    shadowed.initLabelValues(label(Verdict.INCONCLUSIVE));
  }

  public PrometheusRegistry registry() {
    return registry;
  }

  public long passed(Stage stage) {
    return Objects.requireNonNull(stages.get(stage)).getLongValue();
  }

  public long refused(FrameOutcome outcome) {
    CounterDataPoint count = refusals.get(outcome);
    return count == null ? 0 : count.getLongValue();
  }

  public void pass(Stage stage) {
    Objects.requireNonNull(stages.get(stage)).inc();
  }

  void refuse(FrameOutcome outcome) {
    Objects.requireNonNull(refusals.get(outcome)).inc();
  }

  public void drop(String cause) {
    drops.labelValues(cause).inc();
  }

  public void drop(LinkDrop reason) {
    drop(cause(reason));
  }

  private static String cause(LinkDrop reason) {
    return "radio_link_" + label(reason);
  }

  /** Counts a frame that passed its checksum, in the funnel and for the head that heard it. */
  public void decoded(String head) {
    pass(Stage.DECODED);
    decodedByHead.computeIfAbsent(head, any -> new LongAdder()).increment();
  }

  public long decodedAt(String head) {
    LongAdder frames = decodedByHead.get(head);
    return frames == null ? 0 : frames.sum();
  }

  void alarm(String event) {
    alarms.labelValues(event).inc();
  }

  public void shadowed(Verdict verdict) {
    shadowed.labelValues(label(verdict)).inc();
  }

  /** The moment to give to {@link #time} when the work is done. */
  public long startTiming() {
    return ticker.getAsLong();
  }

  /** Records the time since {@code beganNanos}, and returns it. */
  public long time(Timing timing, long beganNanos) {
    long nanos = ticker.getAsLong() - beganNanos;
    Objects.requireNonNull(timings.get(timing)).observe(nanos / 1e9);
    return nanos;
  }

  public void gauge(String name, String help, DoubleSupplier value) {
    GaugeWithCallback.builder()
        .name("phygate_" + name)
        .help(help)
        .callback(callback -> callback.call(value.getAsDouble()))
        .register(registry);
  }

  private Counter counter(String name, String help, String label) {
    return Counter.builder()
        .name("phygate_" + name + "_total")
        .help(help)
        .labelNames(label)
        .withoutExemplars()
        .register(registry);
  }

  public static String label(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }
}
