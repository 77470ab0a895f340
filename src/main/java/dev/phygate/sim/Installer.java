package dev.phygate.sim;

import dev.phygate.device.Credentials;
import dev.phygate.device.Device;
import dev.phygate.device.Patience;
import dev.phygate.gateway.admin.Registry;
import dev.phygate.link.device.Enrolled;
import dev.phygate.ndn.Name;
import dev.phygate.phy.Address;
import dev.phygate.phy.MacAddress;
import dev.phygate.sensor.BtHome;
import dev.phygate.store.DeviceTable;
import dev.phygate.store.StoredDevice;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.Objects;

/**
 * Adds simulated sensors whose frames are too small for the enrolment handshake. As an operator
 * would, it gives the gateway each one's key, and lets the sensor send until its radio is learnt.
 */
public final class Installer {
  /** How many times the frames that enrolment needs may be sent, since some are lost or unclear. */
  private static final int PATIENCE = 4;

  private static final byte CREDENTIALS_FORMAT = 1;
  private static final double ROOM_CELSIUS = 21;

  private interface Transmission {
    void send() throws IOException;
  }

  private final Fleet fleet;
  private final Registry registry;

  public Installer(Fleet fleet) {
    this.fleet = fleet;
    this.registry = fleet.registry();
  }

  /** A keyed sensor whose session key is built in, as on 802.15.4. */
  public Sensor provision(String name) throws IOException {
    if (fleet.simulatedBefore(name)) {
      registry.devices().relearn(name);
    } else {
      registry.provisioning().provision(name, fleet.phy(), Fleet.NOTE);
    }
    StoredDevice stored = registry.devices().named(name);
    Antenna antenna = fleet.antenna(name, fleet.radioOf(name));
    long counter = new DeviceTable(registry.database()).highestHeard(stored.id());
    Credentials credentials = credentialsOf(stored);
    Tap tap = new Tap();
    Device learner = Device.resume(credentials, counter, tap, Patience.DEFAULT);
    sendUntilLearnt(
        name,
        () -> {
          learner.transmit(learner.reading("hello", new byte[0]));
          antenna.radiate(tap.last());
        });
    return new Sensor(
        name, Device.resume(credentials, learner.counter(), antenna, Patience.DEFAULT), antenna);
  }

  /** An encrypted BTHome thermometer, on Bluetooth LE. */
  public BoughtSensor addBought(String name) throws IOException {
    if (fleet.simulatedBefore(name)) {
      registry.devices().relearn(name);
    } else {
      // The seed is no secret, so neither the key nor an address in a real site may come from it.
      SecureRandom random = new SecureRandom();
      byte[] key = new byte[BtHome.KEY_BYTES];
      random.nextBytes(key);
      MacAddress address = new MacAddress((3L << 46) | random.nextLong(1L << 46));
      registry
          .addressedDevices()
          .addByAddress(name, new Address(fleet.phy(), address.toString()), key, Fleet.NOTE);
    }
    StoredDevice stored = registry.devices().named(name);
    byte[] sealedKey = stored.sealedSensorKey();
    if (sealedKey == null) {
      throw simulatesAnotherKind(name);
    }
    MacAddress address = MacAddress.parse(Objects.requireNonNull(stored.address()).text());
    BoughtSensor sensor =
        new BoughtSensor(
            fleet,
            stored,
            fleet.antenna(name, fleet.radioOf(name), address),
            registry.secrets().openSensorKey(stored.name(), sealedKey));
    sendUntilLearnt(name, () -> sensor.advertise(ROOM_CELSIUS));
    return sensor;
  }

  Credentials credentialsOf(StoredDevice stored) throws IOException {
    StoredDevice.Session session = stored.session();
    if (session == null) {
      throw simulatesAnotherKind(stored.name());
    }
    Name prefix = registry.devices().prefixOf(stored);
    byte[] secret = registry.secrets().openSession(stored.name(), session.sealedKey()).secret();
    byte[] rest =
        new Enrolled(session.phyId(), session.epoch(), prefix.value(), new byte[0]).encode();
    ByteBuffer bytes = ByteBuffer.allocate(1 + secret.length + rest.length);
    return Credentials.fromBytes(bytes.put(CREDENTIALS_FORMAT).put(secret).put(rest).array());
  }

  private static IOException simulatesAnotherKind(String name) {
    return new IOException(name + " already simulates another kind of sensor: choose another name");
  }

  private void sendUntilLearnt(String name, Transmission transmission) throws IOException {
    Fleet.letTheGatewayNotice();
    int limit = PATIENCE * registry.site().settings().policy().enrolmentFrames();
    for (int sent = 0; registry.devices().named(name).relearnUntilMs() > 0; sent++) {
      if (sent == limit) {
        throw new IOException(
            "its radio was not learnt from " + limit + " frames: too few were clear");
      }
      transmission.send();
      fleet.flush();
    }
  }
}
