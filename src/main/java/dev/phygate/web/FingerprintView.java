package dev.phygate.web;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.phygate.gateway.admin.AuditJson;
import dev.phygate.gateway.admin.Inventory;
import dev.phygate.gateway.outcome.FrameOutcome;
import dev.phygate.gateway.site.Site;
import dev.phygate.phy.Phy;
import dev.phygate.store.AuditEntry;
import dev.phygate.store.AuditEntry.Kind;
import dev.phygate.store.AuditTable;
import dev.phygate.store.Database;
import dev.phygate.store.StoredDevice;
import dev.phygate.store.TemplateTable;
import dev.phygate.store.fleet.Overview;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Acceptance regions, and the measured frames to draw against them. */
final class FingerprintView {
  private static final int MAX_MAP_REGIONS = 5000;
  private static final int MAX_MAP_FRAMES = 500;
  private static final int MAP_WINDOW_ENTRIES = 20_000;
  private static final int MAX_HISTORY_ENTRIES = 500;

  private final Site site;
  private final Database database;

  FingerprintView(Site site, Database database) {
    this.site = site;
    this.database = database;
  }

  /** One head's view: features are relative to the receiver, so heads cannot share a map. */
  ObjectNode map(String head, Phy phy) {
    ObjectNode json = Response.object();
    Overview overview = new Overview(database);
    Inventory inventory = new Inventory(site, database);
    ArrayNode regions = json.putArray("regions");
    // Thousands of regions take far less memory as text, and so cause no long garbage collection.
    new TemplateTable(database)
        .forRecentAt(
            head,
            phy,
            MAX_MAP_REGIONS,
            owned ->
                regions.addRawValue(
                    new RawValue(
                        inventory.extent(owned).put("device", owned.deviceName()).toString())));
    json.put("partial", regions.size() == MAX_MAP_REGIONS);
    ArrayNode frames = json.putArray("frames");
    for (Kind kind : List.of(Kind.ACCEPTANCE, Kind.REFUSAL)) {
      overview
          .failures(kind, head, MAP_WINDOW_ENTRIES, MAX_MAP_FRAMES)
          .forEach(entry -> asHeardBy(head, phy, entry).ifPresent(frames::add));
    }
    return json;
  }

  /** A device with its templates and its newest audit entries. */
  ObjectNode device(String name) {
    Inventory inventory = new Inventory(site, database);
    StoredDevice device = inventory.named(name);
    ObjectNode json = inventory.summary(device);
    json.set("templates", inventory.templates(device));
    ArrayNode history = json.putArray("history");
    AuditTable audit = new AuditTable(database);
    audit
        .search(new AuditTable.Query(Kind.ACTION, device.name(), "", 0, MAX_HISTORY_ENTRIES))
        .stream()
        .filter(entry -> entry.event().equals(FrameOutcome.ENROLLED.label()))
        .findFirst()
        .ifPresent(entry -> json.set("enrolment", AuditJson.of(entry)));
    audit
        .search(new AuditTable.Query(null, device.name(), "", 0, MAX_HISTORY_ENTRIES))
        .forEach(entry -> history.add(AuditJson.of(entry)));
    return json;
  }

  private static Optional<ObjectNode> asHeardBy(String head, Phy phy, AuditEntry entry) {
    return Optional.ofNullable(entry.measurement()).stream()
        .flatMap(
            measurement ->
                measurement.heads().stream()
                    .filter(at -> at.head().equals(head) && at.phy().equals(phy.name()))
                    .map(
                        at ->
                            at.toJson()
                                .put("time", Instant.ofEpochMilli(entry.timeMs()).toString())
                                .put("kind", Request.label(entry.kind()))
                                .put("device", entry.device())
                                .put("verdict", Request.label(measurement.verdict()))))
        .findFirst();
  }
}
