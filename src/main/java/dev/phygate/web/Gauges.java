package dev.phygate.web;

import dev.phygate.gateway.Gateway;
import dev.phygate.gateway.admin.Registry;
import dev.phygate.gateway.pki.Authority;
import dev.phygate.gateway.producer.ForwarderStatus;
import dev.phygate.store.Overview;
import dev.phygate.store.StoreException;
import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;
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
    all.gauge("forwarder_state", "1 for the state of the link to NFD", "state", all::forwarder);
    all.counter("forwarder_readings", "Readings for NFD's content store", "result", all::pushes);
    all.gauge("radio_up", "1 while a radio head is connected", "radio", all::connected);
    all.counter("radio_captures", "Captures from each radio head", "radio", all::captures);
    all.counter("radio_lost", "Bursts and captures lost by each radio head", "radio", all::lost);
    all.gauge("fleet_devices", "Devices by state", "state", all::states);
    all.gauge("shadow_devices", "Devices in shadow mode, by what set it", "scope", all::shadowed);
    all.gauge(
        "certificate_expiry_timestamp_seconds",
        "When the gateway's chain, and the first device certificate, run out",
        "certificate",
        all::expiries);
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

  private void connected(ObjDoubleConsumer<String> out) {
    HeadState.all(gateway, site.database())
        .forEach(head -> out.accept(head.name(), head.connected() ? 1 : 0));
  }

  private void captures(ObjDoubleConsumer<String> out) {
    gateway.heads().forEach(head -> out.accept(head.name(), (double) head.captures()));
  }

  private void lost(ObjDoubleConsumer<String> out) {
    gateway.heads().forEach(head -> out.accept(head.name(), (double) head.lost()));
  }

  private void states(ObjDoubleConsumer<String> out) {
    Overview.Counts counts = new Overview(site.database()).counts();
    out.accept("active", (double) counts.active());
    out.accept("pending", (double) counts.pending());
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
