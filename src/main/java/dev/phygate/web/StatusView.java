package dev.phygate.web;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.phygate.gateway.Gateway;
import dev.phygate.gateway.admin.Registry;
import dev.phygate.gateway.ingest.HeardChannels;
import dev.phygate.gateway.outcome.FrameOutcome;
import dev.phygate.gateway.pki.Authority;
import dev.phygate.gateway.producer.ForwarderStatus;
import dev.phygate.gateway.report.Alarm;
import dev.phygate.gateway.report.Fault;
import dev.phygate.gateway.report.Metrics;
import dev.phygate.link.Addresses;
import dev.phygate.link.radio.HeadStatus;
import dev.phygate.link.radio.ReceiverReport;
import dev.phygate.phy.Phy;
import dev.phygate.phy.registry.Phys;
import dev.phygate.store.fleet.AlarmInbox;
import dev.phygate.store.fleet.Overview;
import java.time.Clock;
import java.time.Duration;
import java.util.Comparator;

/** The gateway at a glance, which every page of the dashboard polls. */
record StatusView(Gateway gateway, Registry registry, Clock clock) {
  private static final Duration ALARM_WINDOW = Duration.ofHours(24);
  private static final int MAX_COUNTED_ALARMS = 1000;

  ObjectNode now() {
    Overview overview = new Overview(registry.database());
    Overview.Counts counts = overview.counts();
    boolean siteShadow = gateway.site().settings().policy().shadow();
    long alarmsFromMs = clock.millis() - ALARM_WINDOW.toMillis();
    ObjectNode json =
        Response.object()
            .put("prefix", gateway.site().settings().prefix().toString())
            .put("time", clock.instant().toString())
            .put("store_fault", gateway.storeFault().orElse(null))
            .put("site_steady", gateway.site().settings().policy().steady())
            .put("open_alarms", new AlarmInbox(registry.database()).countOpen())
            .put("recent_alarms", overview.alarmsSince(alarmsFromMs, MAX_COUNTED_ALARMS));
    json.putObject("devices")
        .put("active", counts.active())
        .put("pending", counts.pending())
        .put("suspended", counts.suspended())
        .put("retired", counts.retired())
        .put("revoked", counts.revoked());
    json.putObject("shadow").put("site", siteShadow).put("devices", counts.shadowed(siteShadow));
    ObjectNode funnel = json.putObject("funnel");
    for (Metrics.Stage stage : Metrics.Stage.values()) {
      funnel.put(Request.label(stage), gateway.metrics().passed(stage));
    }
    json.put("healthy", gateway.faults().healthy());
    faults(json.putArray("faults"));
    describeAlarms(json.putObject("alarms"));
    describePhys(json.putObject("phys"));
    refusals(json.putArray("refusals"));
    radios(json.putArray("radios"));
    ForwarderStatus forwarder = gateway.producer().forwarderStatus();
    json.putObject("forwarder")
        .put("state", Request.label(forwarder.state()))
        .put("description", forwarder.description())
        .put("pushed", forwarder.pushed());
    Authority.Expiry expiry = registry.authority().expiry();
    json.putObject("certificate")
        .put("expires", expiry.gateway().toString())
        .put("renews", expiry.gatewayRenewsItself());
    return json;
  }

  /**
   * What the plots can show. The frequency offset comes first, since it tells radios apart best.
   */
  private static void describePhys(ObjectNode into) {
    for (Phy phy : Phys.ALL) {
      ArrayNode features = into.putArray(phy.name());
      phy.features().all().stream()
          .sorted(Comparator.comparing(feature -> !feature.isOscillator()))
          .forEach(
              feature ->
                  features.addObject().put("name", feature.name()).put("label", feature.label()));
    }
  }

  private void faults(ArrayNode all) {
    for (Fault fault : gateway.faults().present()) {
      all.addObject()
          .put("event", fault.alarm().event())
          .put("radio", fault.head())
          .put("detail", fault.detail())
          .put("since", fault.since().toString());
    }
  }

  private static void describeAlarms(ObjectNode into) {
    for (Alarm alarm : Alarm.values()) {
      into.putObject(alarm.event())
          .put("severity", Request.label(alarm.severity()))
          .put("title", alarm.title())
          .put("advice", alarm.advice());
    }
  }

  private void refusals(ArrayNode all) {
    for (FrameOutcome outcome : FrameOutcome.values()) {
      long count = gateway.metrics().refused(outcome);
      if (count > 0) {
        all.addObject()
            .put("reason", outcome.label())
            .put("meaning", outcome.meaning())
            .put("count", count);
      }
    }
  }

  private void radios(ArrayNode all) {
    for (HeadState head : HeadState.all(gateway, registry.database())) {
      ObjectNode json = all.addObject().put("name", head.name()).put("connected", head.connected());
      head.link().ifPresent(link -> describeLink(link, json.putObject("link")));
      ArrayNode channels = json.putArray("channels");
      for (HeardChannels.Use use : gateway.channels().of(head.name())) {
        channels
            .addObject()
            .put("phy", use.channel().phy())
            .put("carrier_hz", use.channel().carrierHz())
            .put("captures", use.captures());
      }
    }
  }

  private void describeLink(HeadStatus link, ObjectNode into) {
    into.put("address", Addresses.format(link.address()))
        .put("last_heard", link.lastHeard().toString())
        .put("state", Request.label(link.state()))
        .put("captures", link.captures())
        .put("decoded", gateway.metrics().decodedAt(link.name()))
        .put("lost", link.lost());
    link.receiver().ifPresent(report -> describeReceiver(report, into.putObject("receiver")));
  }

  private static void describeReceiver(ReceiverReport report, ObjectNode into) {
    into.put("live", report.live())
        .put("sample_rate_hz", report.sampleRateHz())
        .put("samples_per_second", report.samplesPerSecond())
        .put("clipping", report.clipping());
    report.noiseFloorDbfs().ifPresent(floor -> into.put("noise_floor_dbfs", floor));
  }
}
