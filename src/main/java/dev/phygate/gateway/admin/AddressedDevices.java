package dev.phygate.gateway.admin;

import dev.phygate.fingerprint.Features;
import dev.phygate.fingerprint.template.EnrolmentException;
import dev.phygate.gateway.directory.Authenticators;
import dev.phygate.gateway.directory.Calibrations;
import dev.phygate.gateway.enrol.Neighbours;
import dev.phygate.gateway.enrol.TemplateEnroller;
import dev.phygate.phy.Address;
import dev.phygate.phy.Phy;
import dev.phygate.sensor.Advertisement;
import dev.phygate.store.Database;
import dev.phygate.store.DeviceTable;
import dev.phygate.store.StoredDevice;
import dev.phygate.store.StoredDevice.Custody;
import dev.phygate.store.TemplateTable;
import dev.phygate.trust.KeyType;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Adds bought and passive devices, which are known by their address, and learns their radios from
 * recordings.
 */
public final class AddressedDevices {
  private final Registry registry;
  private final Database database;
  private final DeviceTable table;
  private final Devices devices;
  private final Authenticators authenticators;

  AddressedDevices(Registry registry) {
    this.registry = registry;
    this.database = registry.database();
    this.table = new DeviceTable(database);
    this.devices = registry.devices();
    this.authenticators = new Authenticators(registry.site().settings()::fingerprint);
  }

  /**
   * Adds a device that is known by its address, and says until when its radio may be learnt from
   * its next frames.
   *
   * @param key that of a bought sensor which encrypts, or null for a passive device
   */
  public Instant addByAddress(String name, Address address, byte @Nullable [] key, String note) {
    return database.transaction(
        () -> devices.startLearning(insertByAddress(name, address, key, note)));
  }

  /** As {@link #addByAddress}, but its radio is learnt now, from the frames of each recording. */
  public TemplateEnroller.Entry addFromRecordings(
      String name,
      Address address,
      byte @Nullable [] key,
      String note,
      String head,
      List<List<Features>> recordings) {
    TemplateEnroller.Entry entry =
        database.transaction(
            () ->
                enrol(insertByAddress(name, address, key, note), address.phy(), head, recordings));
    return withTwins(entry, devices.named(name), address.phy(), head);
  }

  /** Replaces, or adds, the template at one head of a device that is known by its address. */
  public TemplateEnroller.Entry reenrolFromRecordings(
      String name, Phy phy, String head, List<List<Features>> recordings) {
    TemplateEnroller.Entry entry =
        database.transaction(
            () -> {
              StoredDevice device = devices.usable(name);
              table.setRelearnUntil(device.id(), 0);
              registry.audit(
                  "device_reenrolled", device.name(), head, "enrolled again from recordings");
              return enrol(device, phy, head, recordings);
            });
    return withTwins(entry, devices.named(name), phy, head);
  }

  private StoredDevice insertByAddress(
      String name, Address address, byte @Nullable [] key, String note) {
    if (key != null && !address.phy().name().equals(Advertisement.PHY)) {
      throw new IllegalArgumentException(
          "a key is for an encrypted BTHome sensor, which needs --phy " + Advertisement.PHY);
    }
    Optional<StoredDevice> rival = table.using(address);
    if (rival.isPresent()) {
      throw new IllegalStateException(address + " is already enrolled as " + rival.get().name());
    }
    StoredDevice device = devices.insert(name, Custody.GATEWAY, note, address);
    if (key != null) {
      table.setSensorKey(device.id(), registry.secrets().sealSensorKey(device.name(), key));
      device = devices.named(device.name());
    }
    registry.authority().issue(devices.prefixOf(device), KeyType.ECDSA);
    registry.audit(
        "device_added", device.name(), "", "added the " + device.kind() + " device " + address);
    return device;
  }

  private TemplateEnroller.Entry enrol(
      StoredDevice device, Phy phy, String head, List<List<Features>> recordings) {
    if (registry.heads().named(head).revoked()) {
      throw new IllegalStateException("the radio head " + head + " is revoked");
    }
    try {
      return new TemplateEnroller(
              authenticators, new TemplateTable(database), new Calibrations(database))
          .enrolAt(device.id(), phy, head, recordings);
    } catch (EnrolmentException e) {
      throw new IllegalStateException("cannot enrol " + device.name() + ": " + e.getMessage(), e);
    }
  }

  /**
   * Adds the warning about radios that are alike. It looks at every template, so no lock is held.
   */
  private TemplateEnroller.Entry withTwins(
      TemplateEnroller.Entry entry, StoredDevice device, Phy phy, String head) {
    TemplateTable templates = new TemplateTable(database);
    List<TemplateTable.Owned> own =
        templates.of(device.id()).stream()
            .filter(each -> each.head().equals(head) && each.phy().equals(phy))
            .toList();
    List<String> warnings = new ArrayList<>(entry.warnings());
    Neighbours.of(own, templates, head, phy, authenticators.of(phy))
        .forEach(found -> found.warning().ifPresent(warnings::add));
    return new TemplateEnroller.Entry(entry.bin(), entry.frames(), entry.heads(), warnings);
  }
}
