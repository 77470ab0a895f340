package dev.phygate.gateway.admin;

import dev.phygate.link.device.FrameKeys;
import dev.phygate.link.device.PhyId;
import dev.phygate.ndn.Name;
import dev.phygate.phy.Phy;
import dev.phygate.store.CounterStore.Activity;
import dev.phygate.store.Database;
import dev.phygate.store.DeviceTable;
import dev.phygate.store.StoredDevice;
import dev.phygate.store.StoredDevice.Custody;
import dev.phygate.store.StoredDevice.Session;
import dev.phygate.trust.KeyType;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Makes session keys that are built into firmware, for devices that cannot hear replies. */
public final class Provisioning {
  private static final int SESSION_SECRET_BYTES = 32;

  /** What a provisioned device's firmware needs. The secret is never shown again. */
  public record Provisioned(
      Name prefix, int epoch, long phyId, FrameKeys keys, Instant learnUntil) {
    @Override
    public String toString() {
      return "the credentials of " + prefix;
    }
  }

  private final Registry registry;
  private final Database database;
  private final DeviceTable table;
  private final Devices devices;

  Provisioning(Registry registry) {
    this.registry = registry;
    this.database = registry.database();
    this.table = new DeviceTable(database);
    this.devices = registry.devices();
  }

  /**
   * Adds a keyed device whose session key is built into its firmware, so that it need never listen.
   * Its radio is learnt from its first frames.
   *
   * @param phy the only physical layer to learn it on, or null for whichever it is heard on
   */
  public Provisioned provision(String name, @Nullable Phy phy, String note) {
    return database.transaction(
        () -> {
          StoredDevice device = devices.insert(name, Custody.GATEWAY, note, null);
          if (phy != null) {
            table.setPhy(device.id(), phy);
          }
          registry.audit("device_added", device.name(), "", "provisioned the device");
          return newSession(device);
        });
  }

  /** Gives a keyed device a new session key to build in. Its old one stops working at once. */
  public Provisioned provisionAgain(String name) {
    return database.transaction(
        () -> {
          StoredDevice device = devices.keyed(name, "is enrolled again with --live or --from");
          if (device.custody() == Custody.DEVICE) {
            throw new IllegalStateException(
                device.name() + " holds its own signing key, so it must enrol with a code");
          }
          registry.audit("device_reenrolled", device.name(), "", "provisioned the device again");
          return newSession(device);
        });
  }

  private Provisioned newSession(StoredDevice device) {
    byte[] secret = new byte[SESSION_SECRET_BYTES];
    registry.environment().random().nextBytes(secret);
    FrameKeys keys = new FrameKeys(secret);
    // Its radio has no bin yet. The device's id is enough to make the PHY-ID its own.
    long phyId = PhyId.of(registry.secrets().phyIdSecret(database), 0, (int) device.id());
    Session old = device.session();
    int epoch = old == null ? 0 : old.epoch() + 1;
    table.startSession(
        device.id(),
        new Session(phyId, epoch, registry.secrets().sealSession(device.name(), keys)),
        new Activity(0, table.activity(device.id()).lastSeenMs()));
    if (epoch == 0) {
      registry.authority().issue(devices.prefixOf(device), KeyType.ECDSA);
    }
    return new Provisioned(
        devices.prefixOf(device), epoch, phyId, keys, devices.startLearning(device));
  }
}
