package dev.phygate.gateway.admin;

import dev.phygate.gateway.site.Namespace;
import dev.phygate.gateway.site.Settings;
import dev.phygate.gateway.site.Spelling;
import dev.phygate.link.device.EnrolmentCode;
import dev.phygate.ndn.Name;
import dev.phygate.phy.Address;
import dev.phygate.store.Database;
import dev.phygate.store.DeviceTable;
import dev.phygate.store.StoredDevice;
import dev.phygate.store.StoredDevice.Custody;
import dev.phygate.store.StoredDevice.Invitation;
import dev.phygate.store.fleet.ImportQueue;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds a site's devices, adds those that enrol with a code, and has them enrol again. {@link
 * Provisioning} and {@link AddressedDevices} add the other kinds, and {@link DeviceChanges} changes
 * and ends them all.
 *
 * <p>In all four classes, a value that could never be right gives {@link IllegalArgumentException},
 * and one that does not fit the site gives {@link IllegalStateException}.
 */
public final class Devices {
  static final int MAX_DEVICES = 100_000;

  /** A one-time code, which is never shown again. */
  public record Code(String text, Invitation sealed) {
    public Instant expires() {
      return Instant.ofEpochMilli(sealed.expiresMs());
    }

    @Override
    public String toString() {
      return "a code good until " + expires();
    }
  }

  private final Registry registry;
  private final Database database;
  private final DeviceTable table;
  private final Settings settings;

  Devices(Registry registry) {
    this.registry = registry;
    this.database = registry.database();
    this.table = new DeviceTable(database);
    this.settings = registry.site().settings();
  }

  public StoredDevice named(String name) {
    return named(table, name);
  }

  static StoredDevice named(DeviceTable table, String name) {
    return table
        .named(DeviceNames.normal(name))
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "there is no device called "
                        + name
                        + Spelling.hint(
                            DeviceNames.normal(name),
                            table.all().stream().map(StoredDevice::name).toList())));
  }

  public Name prefixOf(StoredDevice device) {
    return new Namespace(settings.prefix()).prefixOf(device);
  }

  /** Adds a device that will enrol over the air. */
  public Code add(String name, Custody custody, String note) {
    return database.transaction(
        () -> {
          StoredDevice device = insert(name, custody, note, null);
          registry.audit("device_added", device.name(), "", "added the device");
          return invite(device);
        });
  }

  /** A new code. The device's old session works until it uses this; its name and key stay. */
  public Code reenrol(String name) {
    return database.transaction(
        () -> {
          StoredDevice device = keyed(name, "is enrolled again with --live or --from");
          registry.audit("device_reenrolled", device.name(), "", "issued a new enrolment code");
          return invite(device);
        });
  }

  /**
   * Has the gateway learn the radio that sends the device's next frames, and says until when it
   * may.
   */
  public Instant relearn(String name) {
    return database.transaction(
        () -> {
          StoredDevice device = usable(name);
          if (device.isKeyed() && device.session() == null) {
            throw new IllegalStateException(device.name() + " has not enrolled yet");
          }
          registry.audit(
              "device_reenrolled", device.name(), "", "to be learnt from its next frames");
          return startLearning(device);
        });
  }

  /** Lets the gateway learn the device's radio, and says until when. */
  Instant startLearning(StoredDevice device) {
    long untilMs = registry.nowMs() + settings.policy().codeLifetime().toMillis();
    table.setRelearnUntil(device.id(), untilMs);
    return Instant.ofEpochMilli(untilMs);
  }

  /** Stores a new device, if its name is free. The caller holds the transaction. */
  StoredDevice insert(String typed, Custody custody, String note, @Nullable Address address) {
    String name = DeviceNames.checked(typed);
    Optional<StoredDevice> taken = table.named(name);
    if (taken.isPresent()) {
      throw new IllegalStateException(
          taken.get().hasEnded()
              ? name + " was " + taken.get().state() + ", and its name is never used again"
              : "there is already a device called " + name);
    }
    if (new ImportQueue(database).holds(name)) {
      throw new IllegalStateException(name + " is being imported");
    }
    if (table.add(name, registry.nowMs(), DeviceNames.checkedNote(note), custody, address)
        > MAX_DEVICES) {
      throw new IllegalStateException("a site has at most " + MAX_DEVICES + " devices");
    }
    return named(name);
  }

  private Code invite(StoredDevice device) {
    Code code = newCode(device.name());
    table.invite(device.id(), code.sealed());
    return code;
  }

  /** Makes a code for the device of this name. It is of no use until its sealed form is stored. */
  public Code newCode(String name) {
    EnrolmentCode code = EnrolmentCode.generate(registry.environment().random());
    long expiresMs = registry.nowMs() + settings.policy().codeLifetime().toMillis();
    return new Code(
        code.text(),
        new Invitation(code.ticket(), registry.secrets().sealCode(name, code), expiresMs));
  }

  /** Commits many changes at once. {@link ImportQueue#applyAll} then carries them out. */
  public void commitImport(List<ImportQueue.Change> changes) {
    if (table.count() + changes.stream().filter(change -> change.invitation() != null).count()
        > MAX_DEVICES) {
      throw new IllegalStateException("a site has at most " + MAX_DEVICES + " devices");
    }
    new ImportQueue(database).commit(changes, registry.nowMs(), registry.operator());
  }

  /** The device of this name, unless it is retired or revoked. */
  StoredDevice usable(String name) {
    StoredDevice device = named(name);
    if (device.hasEnded()) {
      throw new IllegalStateException(device.name() + " is " + device.state());
    }
    return device;
  }

  /** As {@link #usable}, for what only a keyed device can do. */
  StoredDevice keyed(String name, String whatOthersDo) {
    StoredDevice device = usable(name);
    if (!device.isKeyed()) {
      throw new IllegalStateException(
          device.name() + " is " + device.kind() + ": it " + whatOthersDo);
    }
    return device;
  }
}
