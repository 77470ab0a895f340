package dev.phygate.sim;

import dev.phygate.device.Device;
import dev.phygate.ndn.Name;

/** A simulated device that has enrolled, and the radio that it sends with. */
public record Sensor(String name, Device device, Antenna antenna) {
  public Name prefix() {
    return device.credentials().prefix();
  }
}
