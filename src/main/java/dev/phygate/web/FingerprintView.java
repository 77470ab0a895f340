package dev.phygate.web;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.phygate.fingerprint.Authenticator;
import dev.phygate.fingerprint.Feature;
import dev.phygate.fingerprint.Region;
import dev.phygate.gateway.Outcome;
import dev.phygate.gateway.Site;
import dev.phygate.gateway.admin.AuditJson;
import dev.phygate.gateway.admin.Inventory;
import dev.phygate.store.AuditEntry.Kind;
import dev.phygate.store.AuditTable;
import dev.phygate.store.Database;
import dev.phygate.store.Overview;
import dev.phygate.store.StoredDevice;
import dev.phygate.store.TemplateTable;
import java.util.List;

/** Acceptance regions, and the measured frames to draw against them. */
final class FingerprintView {
  private static final int MAX_MAP_REGIONS = 5000;
  private static final int MAX_MAP_FRAMES = 500;
  private static final int MAP_WINDOW_ENTRIES = 20_000;
  private static final int MAX_HISTORY_ENTRIES = 500;

  /** The features that the audit log keeps for each frame. */
  private static final List<Feature> AXES =
      List.of(Feature.IMAGE_RE, Feature.IMAGE_IM, Feature.CFO_HZ);

  private final Site site;
  private final Database database;

  FingerprintView(Site site, Database database) {
    this.site = site;
    this.database = database;
  }

  /** One head's view: features are relative to the receiver, so heads cannot share a map. */
  ObjectNode map(String head) {
    ObjectNode json = Response.object();
    Overview overview = new Overview(database);
    Authenticator authenticator = authenticator();
    ArrayNode regions = json.putArray("regions");
    for (TemplateTable.Owned owned : overview.templatesAt(head, MAX_MAP_REGIONS)) {
      Region region = authenticator.region(owned.template());
      ObjectNode entry = regions.addObject().put("device", owned.deviceName());
      for (Feature axis : AXES) {
        entry
            .putObject(Request.label(axis))
            .put("centre", (float) region.centre(axis))
            .put("half_width", (float) region.halfWidth(axis));
      }
    }
    json.put("partial", regions.size() == MAX_MAP_REGIONS);
    ArrayNode frames = json.putArray("frames");
    for (Kind kind : List.of(Kind.ACCEPTANCE, Kind.REFUSAL)) {
      overview
          .failures(kind, head, MAP_WINDOW_ENTRIES, MAX_MAP_FRAMES)
          .forEach(frame -> frames.add(AuditJson.of(frame).without("detail")));
    }
    return json;
  }

  /** A device with its templates and its newest audit entries. */
  ObjectNode device(String name) {
    Inventory inventory = new Inventory(site, database);
    StoredDevice device = inventory.named(name);
    ObjectNode json = inventory.summary(device);
    json.set("templates", inventory.templates(device, authenticator()));
    ArrayNode history = json.putArray("history");
    AuditTable audit = new AuditTable(database);
    audit
        .search(new AuditTable.Query(Kind.ACTION, device.name(), "", 0, MAX_HISTORY_ENTRIES))
        .stream()
        .filter(entry -> entry.event().equals(Outcome.ENROLLED.label()))
        .findFirst()
        .ifPresent(entry -> json.set("enrolment", AuditJson.of(entry)));
    audit
        .search(new AuditTable.Query(null, device.name(), "", 0, MAX_HISTORY_ENTRIES))
        .forEach(entry -> history.add(AuditJson.of(entry)));
    return json;
  }

  private Authenticator authenticator() {
    return new Authenticator(site.settings().fingerprint());
  }
}
