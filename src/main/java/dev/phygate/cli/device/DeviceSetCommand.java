package dev.phygate.cli.device;

import dev.phygate.cli.support.Output;
import dev.phygate.cli.support.SiteOption;
import dev.phygate.gateway.admin.DeviceChanges;
import dev.phygate.gateway.admin.Devices;
import dev.phygate.gateway.admin.Registry;
import dev.phygate.store.StoredDevice;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "set",
    description = "Change a device's switches or its note.",
    footer = "  phygate device set lobby --site site --shadow on")
final class DeviceSetCommand implements Callable<Integer> {
  enum Switch {
    ON,
    OFF
  }

  @Mixin private SiteOption site;
  @Mixin private Output output;

  @Parameters(paramLabel = "NAME", description = "The device's name.")
  private String name;

  @Option(
      names = "--shadow",
      paramLabel = "on|off",
      description = "Publish its frames that prove its key, whatever their fingerprint.")
  private @Nullable Switch shadow;

  @Option(
      names = "--steady",
      paramLabel = "on|off",
      description =
          "Its radio stays on between frames, so hold it to a narrow region round the recent ones.")
  private @Nullable Switch steady;

  @Option(
      names = "--suspended",
      paramLabel = "on|off",
      description =
          "Refuse its frames for now. Off resumes a device that a cloned key had suspended.")
  private @Nullable Switch suspended;

  @Option(names = "--note", paramLabel = "TEXT", description = "A new note.")
  private @Nullable String note;

  @Override
  public Integer call() throws IOException {
    if (shadow == null && steady == null && suspended == null && note == null) {
      throw new IllegalArgumentException("give --shadow, --steady, --suspended or --note");
    }
    try (Registry registry = site.registry()) {
      Devices devices = registry.devices();
      registry.database().atomically(() -> change(registry.deviceChanges()));
      StoredDevice device = devices.named(name);
      boolean shadowed = registry.site().settings().policy().shadows(device);
      boolean isSteady =
          registry.site().settings().policy().isSteady(device) && !device.isPassive();
      output.result(
          EnrolmentOutput.identity(devices, device)
              .put("shadow", shadowed)
              .put("steady", isSteady)
              .put("state", device.state())
              .put("note", device.note()),
          device.name()
              + " is "
              + device.state()
              + (isSteady ? " and steady" : "")
              + (shadowed
                  ? ": SHADOW MODE, its fingerprint is not enforced"
                  : ": its fingerprint is enforced"));
    }
    return ExitCode.OK;
  }

  private void change(DeviceChanges changes) {
    if (shadow != null) {
      changes.setShadow(name, shadow == Switch.ON);
    }
    if (steady != null) {
      changes.setSteady(name, steady == Switch.ON);
    }
    if (suspended != null) {
      changes.setSuspended(name, suspended == Switch.ON);
    }
    if (note != null) {
      changes.setNote(name, note);
    }
  }
}
