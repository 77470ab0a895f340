package dev.phygate.gateway.admin;

import dev.phygate.store.Database;
import dev.phygate.store.DeviceTable;
import dev.phygate.store.StoredDevice;
import dev.phygate.store.StoredDevice.Session;

/** Changes a device's switches and its note, and retires, revokes or removes it. */
public final class DeviceChanges {
  private final Registry registry;
  private final Database database;
  private final DeviceTable table;
  private final Devices devices;

  DeviceChanges(Registry registry) {
    this.registry = registry;
    this.database = registry.database();
    this.table = new DeviceTable(database);
    this.devices = registry.devices();
  }

  public void setShadow(String name, boolean shadow) {
    database.atomically(
        () -> {
          StoredDevice device =
              devices.keyed(name, "has no counter of ours, so shadow mode never applies to it");
          table.setShadow(device.id(), shadow);
          registry.audit(
              "device_shadow", device.name(), "", "shadow mode " + (shadow ? "on" : "off"));
        });
  }

  public void setSteady(String name, boolean steady) {
    database.atomically(
        () -> {
          StoredDevice device = devices.usable(name);
          if (device.isPassive()) {
            throw new IllegalStateException(
                device.name()
                    + " is passive: anyone can send with its address, so its radio is not followed");
          }
          table.setSteady(device.id(), steady);
          registry.audit("device_steady", device.name(), "", "steady " + (steady ? "on" : "off"));
        });
  }

  public void setSuspended(String name, boolean suspended) {
    database.atomically(
        () -> {
          StoredDevice device = devices.usable(name);
          table.setSuspended(device.id(), suspended);
          registry.audit(
              suspended ? "device_suspended" : "device_resumed",
              device.name(),
              "",
              suspended ? "suspended the device" : "resumed the device");
        });
  }

  /** Stops a device for good. Its certificate is still renewed, so its readings go on verifying. */
  public void retire(String name) {
    database.atomically(
        () -> {
          StoredDevice device = devices.named(name);
          if (!device.state().equals("retired")) {
            table.retire(devices.usable(name).id());
            registry.audit("device_retired", device.name(), "", "retired the device");
          }
        });
  }

  /** Frees the name of a device that never published. Any other's could come to mean two things. */
  public void remove(String name) {
    database.atomically(
        () -> {
          StoredDevice device = devices.named(name);
          // A new enrolment starts the counter again, and so hides whether anything was published.
          Session session = device.session();
          boolean enrolledAgain = session != null && session.epoch() > 0;
          if (enrolledAgain || table.activity(device.id()).counter() > 0) {
            throw new IllegalStateException(
                device.name()
                    + (enrolledAgain ? " may have" : " has")
                    + " published, so its name stays its own: use 'device retire' or 'device revoke'");
          }
          registry.authority().revoke(devices.prefixOf(device));
          table.remove(device.id());
          registry.audit("device_removed", device.name(), "", "removed the device");
        });
  }

  public void setNote(String name, String note) {
    database.atomically(
        () -> {
          StoredDevice device = devices.named(name);
          table.setNote(device.id(), DeviceNames.checkedNote(note));
          registry.audit("device_note", device.name(), "", "changed the note");
        });
  }

  /** Revokes a device for good. Doing so again changes nothing. */
  public void revoke(String name) {
    database.atomically(
        () -> {
          StoredDevice device = devices.named(name);
          if (!device.revoked()) {
            table.revoke(device.id());
            registry.authority().revoke(devices.prefixOf(device));
            registry.audit("device_revoked", device.name(), "", "revoked the device");
          }
        });
  }
}
