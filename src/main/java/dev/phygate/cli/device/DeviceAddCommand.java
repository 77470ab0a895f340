package dev.phygate.cli.device;

import dev.phygate.cli.radio.RecordingOptions;
import dev.phygate.cli.support.Output;
import dev.phygate.cli.support.SiteOption;
import dev.phygate.fingerprint.Features;
import dev.phygate.gateway.admin.AddressedDevices;
import dev.phygate.gateway.admin.DeviceNames;
import dev.phygate.gateway.admin.Devices;
import dev.phygate.gateway.admin.Registry;
import dev.phygate.phy.Address;
import dev.phygate.phy.Phy;
import dev.phygate.store.StoredDevice.Custody;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "add",
    description =
        "Add a device: a keyed one, which gets a one-time code or is provisioned, or one that is known by its address.",
    footer = {
      "  phygate device add lobby --site site",
      "  phygate device add hall --site site --phy ble --mac a4:c1:38:00:00:01 --key-file hall.key",
      "  phygate device add ap --site site --mac 02:00:5e:10:00:01 --from ap.sigmf-meta",
      "  phygate device add meter --site site --phy 802.15.4 --provision --header credentials.h"
    })
final class DeviceAddCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private SiteOption site;
  @Mixin private Output output;
  @Mixin private PassiveOptions passive;
  @Mixin private ProvisionOptions provisioning;
  @Mixin private RecordingOptions recording;

  @Parameters(
      paramLabel = "NAME",
      description = "The device's name, which becomes one component of its prefix.")
  private String name;

  @Option(
      names = "--mac",
      paramLabel = "ADDRESS",
      description =
          "The address of a bought or passive device. Without --from, its radio is learnt from its next frames.")
  private @Nullable String mac;

  @Option(
      names = "--key-file",
      paramLabel = "FILE",
      description =
          "A file with an encrypted BTHome sensor's key, as 32 hexadecimal digits; - for standard input.")
  private @Nullable Path keyFile;

  @Option(
      names = "--custody",
      paramLabel = "WHO",
      description = "Who holds its signing key: gateway (default), or device.")
  private Custody custody = Custody.GATEWAY;

  @Option(names = "--note", paramLabel = "TEXT", description = "For example, where it hangs.")
  private String note = "";

  @Override
  public Integer call() throws IOException {
    checkOptions();
    String checked = DeviceNames.checked(name);
    try (Registry registry = site.registry()) {
      Devices devices = registry.devices();
      if (mac != null) {
        addByAddress(registry, checked, Address.parse(recording.phy(), mac));
      } else if (provisioning.areGiven()) {
        Phy phy =
            spec.commandLine().getParseResult().hasMatchedOption("--phy") ? recording.phy() : null;
        provisioning.provision(
            registry, () -> registry.provisioning().provision(checked, phy, note), output, checked);
      } else {
        EnrolmentOutput.printCode(output, devices, checked, devices.add(checked, custody, note));
      }
    }
    return ExitCode.OK;
  }

  private void checkOptions() {
    if (mac == null && (passive.areGiven() || keyFile != null)) {
      throw new IllegalArgumentException(
          "--from and --key-file need the device's address, with --mac");
    }
    if (mac != null && provisioning.areGiven()) {
      throw new IllegalArgumentException("give either --mac or --provision");
    }
    provisioning.check();
    if ((mac != null || provisioning.areGiven()) && custody == Custody.DEVICE) {
      throw new IllegalArgumentException(
          "only a device that enrols with a code can hold a signing key: leave out --custody");
    }
  }

  private void addByAddress(Registry registry, String checked, Address address) throws IOException {
    Devices devices = registry.devices();
    AddressedDevices addressed = registry.addressedDevices();
    byte[] key = keyFile == null ? null : SensorKeyFile.read(keyFile);
    if (passive.areGiven()) {
      List<List<Features>> frames = passive.framesOf(address, key, recording, output);
      EnrolmentOutput.printTemplate(
          output,
          devices,
          checked,
          addressed.addFromRecordings(checked, address, key, note, passive.head(), frames));
    } else {
      EnrolmentOutput.printLearning(
          output, devices, checked, addressed.addByAddress(checked, address, key, note));
    }
  }
}
