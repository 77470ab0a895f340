package dev.phygate.gateway.admin;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.phygate.fingerprint.Authenticator;
import dev.phygate.fingerprint.Feature;
import dev.phygate.fingerprint.Region;
import dev.phygate.gateway.Namespace;
import dev.phygate.gateway.Settings;
import dev.phygate.gateway.Site;
import dev.phygate.link.device.PhyId;
import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.Name;
import dev.phygate.store.Database;
import dev.phygate.store.DeviceTable;
import dev.phygate.store.KeyTable;
import dev.phygate.store.ReadingTable;
import dev.phygate.store.StoredDevice;
import dev.phygate.store.TemplateTable;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Describes a site's devices as JSON, for commands and the dashboard. It needs no site key. */
public final class Inventory {
  private final Settings settings;
  private final DeviceTable devices;
  private final TemplateTable templates;
  private final ReadingTable readings;
  private final KeyTable keys;

  public Inventory(Site site, Database database) {
    this.settings = site.settings();
    this.devices = new DeviceTable(database);
    this.templates = new TemplateTable(database);
    this.readings = new ReadingTable(database);
    this.keys = new KeyTable(database);
  }

  public List<StoredDevice> all() {
    return devices.all();
  }

  public StoredDevice named(String name) {
    return Devices.named(devices, name);
  }

  /** A device's row in a list. What does not apply to it is null. */
  public ObjectNode summary(StoredDevice device) {
    Name prefix = new Namespace(settings.prefix()).prefixOf(device);
    StoredDevice.Session session = device.session();
    long lastSeenMs = devices.activity(device.id()).lastSeenMs();
    Optional<DataPacket> latest = readings.latestOf(device.id());
    return JsonNodeFactory.instance
        .objectNode()
        .put("name", device.name())
        .put("prefix", prefix.toString())
        .put("kind", device.isPassive() ? "passive" : "keyed")
        .put("state", device.state())
        .put("custody", device.custody().name().toLowerCase(Locale.ROOT))
        .put("shadow", !device.revoked() && settings.policy().shadows(device))
        .put("note", device.note())
        .put("mac", device.macAddress())
        .put("phy_id", session == null ? null : PhyId.format(session.phyId()))
        .put("added", Instant.ofEpochMilli(device.addedMs()).toString())
        .put("last_seen", lastSeenMs == 0 ? null : Instant.ofEpochMilli(lastSeenMs).toString())
        .put("latest", latest.map(data -> data.name().toString()).orElse(null))
        .put(
            "latest_base64",
            latest.map(data -> Base64.getEncoder().encodeToString(data.content())).orElse(null))
        .put("certificate_expires", certificateExpiry(device).map(Instant::toString).orElse(null));
  }

  /** For each head, a device's template: each feature's centre and accepted half-width. */
  public ArrayNode templates(StoredDevice device, Authenticator authenticator) {
    ArrayNode all = JsonNodeFactory.instance.arrayNode();
    templates
        .of(device.id())
        .forEach(
            (head, template) -> {
              Region region = authenticator.region(template);
              ObjectNode json =
                  all.addObject()
                      .put("radio", head)
                      .put("frames", template.frames())
                      .put("a", template.a())
                      .put("bin", authenticator.bin(template).index())
                      .put("drift_used", authenticator.driftUsed(template));
              for (Feature feature : Feature.values()) {
                json.putObject(feature.name().toLowerCase(Locale.ROOT))
                    .put("centre", region.centre(feature))
                    .put("half_width", region.halfWidth(feature));
              }
            });
    return all;
  }

  public Optional<Instant> certificateExpiry(StoredDevice device) {
    Name prefix = new Namespace(settings.prefix()).prefixOf(device);
    return keys.activeOfDevice(prefix).map(key -> key.validity().notAfter());
  }
}
