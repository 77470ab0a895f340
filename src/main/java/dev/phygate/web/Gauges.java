package dev.phygate.web;

import dev.phygate.gateway.Gateway;
import dev.phygate.gateway.admin.Registry;
import dev.phygate.gateway.pki.Authority;
import dev.phygate.gateway.producer.ForwarderStatus;
import dev.phygate.gateway.report.Alarm;
import dev.phygate.gateway.report.Fault;
import dev.phygate.link.radio.HeadStatus;
import dev.phygate.link.radio.ReceiverReport;
import dev.phygate.store.StoreException;
import dev.phygate.store.fleet.Overview;
import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import java.util.function.ToLongFunction;
import org.slf4j.LoggerFactory;

/** The metrics that are looked up at each scrape, not counted by the pipeline. */
final class Gauges {
  /** Gives each label's value. */
  private interface Series extends Consumer<ObjDoubleConsumer<String>> {}

  private final Gateway gateway;
  private final Registry site;

  private Gauges(Gateway gateway, Registry site) {
    this.gateway = gateway;
    this.site = site;
  }

  static void register(Gateway gateway, Registry site) {
    Gauges all = new Gauges(gateway, site);
    all.gauge("faults", "Causes of alarms that last now", "event", all::faults);
    all.gauge("forwarder_state", "1 for the state of the link to NFD", "state", all::forwarder);
    all.counter("forwarder_readings", "Readings for NFD's content store", "result", all::pushes);
    all.gauge("radio_up", "1 while a radio head is listening", "radio", all::listening);
    all.gauge(
        "radio_samples_per_second",
        "Samples that each receiver really gives",
        "radio",
        all.ofReceivers(
            report -> OptionalDouble.of(report.isStalled() ? 0 : report.samplesPerSecond())));
    all.gauge(
        "radio_noise_floor_dbfs",
        "Each receiver's noise, in dB over full scale",
        "radio",
        all.ofReceivers(ReceiverReport::noiseFloorDbfs));
    all.gauge(
        "radio_clipping_ratio",
        "The share of each receiver's sample values at full scale",
        "radio",
        all.ofReceivers(report -> OptionalDouble.of(report.clipping())));
    all.counter(
        "radio_decoded",
        "Frames decoded from each radio head's captures",
        "radio",
        all.ofHeads(head -> gateway.metrics().decodedAt(head.name())));
    all.counter(
        "radio_captures",
        "Captures from each radio head",
        "radio",
        all.ofHeads(HeadStatus::captures));
    all.counter(
        "radio_lost",
        "Bursts and captures lost by each radio head",
        "radio",
        all.ofHeads(HeadStatus::lost));
    all.gauge("fleet_devices", "Devices by state", "state", all::states);
    all.gauge("shadow_devices", "Devices in shadow mode, by what set it", "scope", all::shadowed);
    all.gauge(
        "certificate_expiry_timestamp_seconds",
        "When the gateway's chain, and the first device certificate, run out",
        "certificate",
        all::expiries);
  }

  private void faults(ObjDoubleConsumer<String> out) {
    List<Fault> present = gateway.faults().present();
    for (Alarm alarm : Alarm.values()) {
      out.accept(
          alarm.event(), (double) present.stream().filter(fault -> fault.alarm() == alarm).count());
    }
  }

  private void forwarder(ObjDoubleConsumer<String> out) {
    ForwarderStatus.State now = gateway.producer().forwarderStatus().state();
    for (ForwarderStatus.State state : ForwarderStatus.State.values()) {
      out.accept(Request.label(state), state == now ? 1 : 0);
    }
  }

  private void pushes(ObjDoubleConsumer<String> out) {
    ForwarderStatus status = gateway.producer().forwarderStatus();
    out.accept("pushed", (double) status.pushed());
    out.accept("skipped", (double) status.skipped());
  }

  private void listening(ObjDoubleConsumer<String> out) {
    HeadState.all(gateway, site.database())
        .forEach(head -> out.accept(head.name(), head.listening() ? 1 : 0));
  }

  /** A head that has not connected yet counts 0, so that its first capture is an increase. */
  private Series ofHeads(ToLongFunction<HeadStatus> count) {
    return out -> {
      Map<String, Long> counts = new HashMap<>();
      HeadState.all(gateway, site.database()).forEach(head -> counts.put(head.name(), 0L));
      gateway.heads().forEach(head -> counts.put(head.name(), count.applyAsLong(head)));
      counts.forEach((name, value) -> out.accept(name, value.doubleValue()));
    };
  }

  private Series ofReceivers(Function<ReceiverReport, OptionalDouble> figure) {
    return out -> {
      for (HeadStatus head : gateway.heads()) {
        head.receiver()
            .map(figure)
            .orElse(OptionalDouble.empty())
            .ifPresent(value -> out.accept(head.name(), value));
      }
    };
  }

  private void states(ObjDoubleConsumer<String> out) {
    Overview.Counts counts = new Overview(site.database()).counts();
    out.accept("active", (double) counts.active());
    out.accept("pending", (double) counts.pending());
    out.accept("suspended", (double) counts.suspended());
    out.accept("retired", (double) counts.retired());
    out.accept("revoked", (double) counts.revoked());
  }

  private void shadowed(ObjDoubleConsumer<String> out) {
    Overview.Counts counts = new Overview(site.database()).counts();
    long all = counts.shadowed(gateway.site().settings().policy().shadow());
    out.accept("device", (double) counts.ownShadow());
    out.accept("site", (double) (all - counts.ownShadow()));
  }

  private void expiries(ObjDoubleConsumer<String> out) {
    Authority.Expiry expiry = site.authority().expiry();
    out.accept("gateway", (double) expiry.gateway().getEpochSecond());
    expiry.firstDevice().ifPresent(end -> out.accept("device", (double) end.getEpochSecond()));
  }

  private void gauge(String name, String help, String label, Series series) {
    GaugeWithCallback.builder()
        .name("phygate_" + name)
        .help(help)
        .labelNames(label)
        .callback(sink -> collect(series, (key, value) -> sink.call(value, key)))
        .register(gateway.metrics().registry());
  }

  private void counter(String name, String help, String label, Series series) {
    CounterWithCallback.builder()
        .name("phygate_" + name + "_total")
        .help(help)
        .labelNames(label)
        .callback(sink -> collect(series, (key, value) -> sink.call(value, key)))
        .register(gateway.metrics().registry());
  }

  /** A store that cannot be read must not take the other metrics with it. */
  private static void collect(Series series, ObjDoubleConsumer<String> out) {
    try {
      series.accept(out);
    } catch (StoreException e) {
      LoggerFactory.getLogger("phygate").debug("collecting a metric", e);
    }
  }
}
