package dev.phygate.cli.device;

import dev.phygate.cli.radio.RecordingOptions;
import dev.phygate.cli.support.Output;
import dev.phygate.cli.support.SiteOption;
import dev.phygate.fingerprint.Features;
import dev.phygate.gateway.admin.Devices;
import dev.phygate.gateway.admin.Registry;
import dev.phygate.gateway.enrol.TemplateEnroller;
import dev.phygate.phy.Address;
import dev.phygate.phy.Phy;
import dev.phygate.store.StoredDevice;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "reenrol",
    description =
        "Learn a device's radio again, keeping its name and signing key. Prints a new enrolment code, unless --live, --from or --provision is given.",
    footer = {
      "  phygate device reenrol lobby --site site --live",
      "  phygate device reenrol ap --site site --from ap.sigmf-meta"
    })
final class DeviceReenrolCommand implements Callable<Integer> {
  @Mixin private SiteOption site;
  @Mixin private Output output;
  @Mixin private PassiveOptions passive;
  @Mixin private ProvisionOptions provisioning;
  @Mixin private RecordingOptions recording;

  @Parameters(paramLabel = "NAME", description = "The device's name.")
  private String name;

  @Option(
      names = "--live",
      description =
          "Keep its key too, and learn from its next frames. Not for a key that may be stolen.")
  private boolean live;

  @Override
  public Integer call() throws IOException {
    if (live && passive.areGiven()) {
      throw new IllegalArgumentException("give either --live or --from");
    }
    if (provisioning.areGiven() && (live || passive.areGiven())) {
      throw new IllegalArgumentException("--provision goes with neither --live nor --from");
    }
    provisioning.check();
    try (Registry registry = site.registry()) {
      Devices devices = registry.devices();
      if (passive.areGiven()) {
        fromRecordings(registry);
      } else if (provisioning.areGiven()) {
        provisioning.provision(
            registry,
            () -> registry.provisioning().provisionAgain(name),
            output,
            devices.named(name).name());
      } else if (live) {
        EnrolmentOutput.printLearning(output, devices, name, devices.relearn(name));
      } else {
        EnrolmentOutput.printCode(output, devices, name, devices.reenrol(name));
        if (devices.named(name).custody() == StoredDevice.Custody.DEVICE) {
          output.note(
              "warning: keys that it handed over stay trusted; if one may be stolen, use 'device revoke'");
        }
      }
    }
    return ExitCode.OK;
  }

  private void fromRecordings(Registry registry) throws IOException {
    Devices devices = registry.devices();
    Address address = devices.named(name).address();
    if (address == null) {
      throw new IllegalStateException(
          name + " is not known by its address: leave out --from, or use --live");
    }
    Phy phy = recording.phyOr(address.phy());
    List<List<Features>> frames = passive.framesOf(address, null, recording, output);
    TemplateEnroller.Entry entry =
        registry.addressedDevices().reenrolFromRecordings(name, phy, passive.head(), frames);
    EnrolmentOutput.printTemplate(output, devices, name, entry);
  }
}
