package dev.phygate.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.phygate.gateway.Gateway;
import dev.phygate.gateway.admin.AuditJson;
import dev.phygate.gateway.admin.DeviceChanges;
import dev.phygate.gateway.admin.DeviceNames;
import dev.phygate.gateway.admin.Devices;
import dev.phygate.gateway.admin.Registry;
import dev.phygate.gateway.directory.UnknownTransmitters.Transmitter;
import dev.phygate.phy.registry.Phys;
import dev.phygate.store.AuditEntry;
import dev.phygate.store.AuditEntry.Kind;
import dev.phygate.store.AuditTable;
import dev.phygate.store.fleet.Overview;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.time.Clock;
import java.util.List;
import java.util.function.Supplier;

/** What a signed-in operator can read and do. For the worker's thread. */
final class Api {
  private static final int MAX_LOG_ENTRIES = 500;

  private final Devices devices;
  private final DeviceChanges changes;
  private final DeviceActions actions;
  private final AuditTable audit;
  private final Overview overview;
  private final StatusView status;
  private final FleetView fleet;
  private final FingerprintView fingerprints;
  private final HistoryView history;
  private final HeardView heard;
  private final AlarmView alarms;

  Api(Gateway gateway, Supplier<List<Transmitter>> unenrolled, Registry registry, Clock clock) {
    devices = registry.devices();
    changes = registry.deviceChanges();
    actions = new DeviceActions(devices, changes);
    history = new HistoryView(registry, clock);
    heard = new HeardView(unenrolled, registry.addressedDevices());
    alarms = new AlarmView(registry, clock);
    audit = new AuditTable(registry.database());
    overview = new Overview(registry.database());
    status = new StatusView(gateway, registry, clock);
    fleet = new FleetView(registry.site(), registry.database());
    fingerprints = new FingerprintView(registry.site(), registry.database());
  }

  JsonNode answer(String route, Request request) {
    return switch (route) {
      case "GET /api/status" -> status.now();
      case "GET /api/devices" -> fleet.page(request);
      case "GET /api/device" -> fingerprints.device(request.parameter("name"));
      case "GET /api/map" ->
          fingerprints.map(
              request.parameter("radio"),
              request.parameter("phy").isEmpty()
                  ? Phys.DEFAULT
                  : Phys.named(request.parameter("phy")));
      case "GET /api/log" -> log(request);
      case "GET /api/quantities" -> history.latest(request);
      case "GET /api/charts" -> history.charts(request);
      case "GET /api/heard" -> heard.list(request);
      case "GET /api/alarms" -> alarms.list(request);
      case "POST /api/acknowledge" -> alarms.acknowledge(request);
      case "POST /api/add" -> actions.add(request);
      case "POST /api/add-heard" -> heard.add(request);
      case "POST /api/reenrol" -> actions.reenrol(request);
      case "POST /api/relearn" -> actions.change(request, devices::relearn);
      case "POST /api/note" ->
          actions.change(request, name -> changes.setNote(name, request.field("note")));
      case "POST /api/shadow" -> actions.turn(request, changes::setShadow);
      case "POST /api/steady" -> actions.turn(request, changes::setSteady);
      case "POST /api/suspend" -> actions.turn(request, changes::setSuspended);
      case "POST /api/retire" -> actions.change(request, changes::retire);
      case "POST /api/revoke" -> actions.change(request, changes::revoke);
      case "POST /api/remove" -> actions.remove(request);
      default -> throw new HttpFault(HttpResponseStatus.NOT_FOUND, "there is no such route");
    };
  }

  private JsonNode log(Request request) {
    String kind = request.parameter("kind");
    String device = DeviceNames.normal(request.parameter("device"));
    String search = DeviceNames.normal(request.parameter("search"));
    int limit = request.number("limit", 100, MAX_LOG_ENTRIES);
    List<AuditEntry> found =
        switch (kind) {
          case "shadow" -> overview.passedByShadowMode(device, search, limit);
          case "" -> audit.search(new AuditTable.Query(null, device, search, 0, limit));
          default ->
              audit.search(
                  new AuditTable.Query(
                      Request.choice(kind, Kind.REFUSAL), device, search, 0, limit));
        };
    ObjectNode json = Response.object();
    ArrayNode entries = json.putArray("entries");
    found.forEach(entry -> entries.add(AuditJson.of(entry)));
    return json;
  }
}
