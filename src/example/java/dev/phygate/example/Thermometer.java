package dev.phygate.example;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.phygate.consumer.Consumer;
import dev.phygate.consumer.Outcome;
import dev.phygate.device.Device;
import dev.phygate.device.Patience;
import dev.phygate.device.Uplink;
import dev.phygate.ndn.Name;
import dev.phygate.ndn.face.Endpoint;
import dev.phygate.sim.Building;
import dev.phygate.sim.Fleet;
import dev.phygate.sim.Scene;
import dev.phygate.store.StoredDevice.Custody;
import dev.phygate.trust.Certificate;
import java.io.IOException;
import java.nio.file.Path;

/**
 * Publishes a reading with the device library and verifies it with the consumer library. From an
 * unpacked release: {@code java -cp 'lib/*' example/dev/phygate/example/Thermometer.java
 * EMPTY_FOLDER}
 */
public final class Thermometer {
  private Thermometer() {}

  public static void main(String[] args) throws IOException {
    // A simulated building stands in for 'phygate serve', 'phygate device add' and the radio. With
    // real ones, the uplink is new UdpUplink(gatewayAddress) and the code comes from the operator.
    try (Building building = Building.create(Path.of(args[0]), "/example", Scene.office(1))) {
      Fleet fleet = building.fleet();
      String code = fleet.registry().devices().add("hall", Custody.GATEWAY, "").text();
      Name prefix = sense(code, fleet.antenna("hall", fleet.radioOf("hall")));
      read(prefix, new Endpoint.Unix(building.site().directFace()), building.site().anchorFile());
    }
  }

  private static Name sense(String code, Uplink uplink) throws IOException {
    Device device = Device.enrol(code, uplink, Patience.DEFAULT);
    device.publish("temperature", "21.5".getBytes(UTF_8));
    return device.credentials().prefix();
  }

  private static void read(Name prefix, Endpoint forwarder, Path anchor) throws IOException {
    try (Consumer consumer = new Consumer(forwarder, Certificate.read(anchor))) {
      Outcome outcome = consumer.latest(prefix);
      if (!(outcome instanceof Outcome.Verified reading)) {
        throw new IOException("not verified: " + outcome);
      }
      System.out.println(
          "verified " + reading.name() + " = " + new String(reading.content(), UTF_8));
    }
  }
}
