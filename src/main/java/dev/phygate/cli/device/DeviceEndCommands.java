package dev.phygate.cli.device;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.phygate.cli.support.Output;
import dev.phygate.cli.support.SiteOption;
import dev.phygate.gateway.admin.DeviceChanges;
import dev.phygate.gateway.admin.Devices;
import dev.phygate.gateway.admin.Registry;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The three ways to end a device's life. */
final class DeviceEndCommands {
  private DeviceEndCommands() {}

  private abstract static class Ending implements Callable<Integer> {
    @Mixin private SiteOption site;
    @Mixin private Output output;

    @Parameters(paramLabel = "NAME", description = "The device's name.")
    private String name;

    private final BiConsumer<DeviceChanges, String> end;
    private final String state;

    Ending(BiConsumer<DeviceChanges, String> end, String state) {
      this.end = end;
      this.state = state;
    }

    @Override
    public Integer call() throws IOException {
      try (Registry registry = site.registry()) {
        Devices devices = registry.devices();
        ObjectNode identity = EnrolmentOutput.identity(devices, devices.named(name));
        end.accept(registry.deviceChanges(), name);
        output.result(identity.put("state", state), name + " is " + state);
      }
      return ExitCode.OK;
    }
  }

  @Command(
      name = "revoke",
      description = "Stop signing for a device at once and for good, and withdraw its readings.",
      footer = "  phygate device revoke lobby --site site")
  static final class Revoke extends Ending {
    Revoke() {
      super(DeviceChanges::revoke, "revoked");
    }
  }

  @Command(
      name = "retire",
      description = "Stop a device for good, and leave its readings valid.",
      footer = "  phygate device retire lobby --site site")
  static final class Retire extends Ending {
    Retire() {
      super(DeviceChanges::retire, "retired");
    }
  }

  @Command(
      name = "remove",
      description = "Remove a device that never published, which frees its name.",
      footer = "  phygate device remove lobyy --site site")
  static final class Remove extends Ending {
    Remove() {
      super(DeviceChanges::remove, "removed");
    }
  }
}
