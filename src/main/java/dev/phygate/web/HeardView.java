package dev.phygate.web;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.phygate.gateway.admin.AddressedDevices;
import dev.phygate.gateway.admin.DeviceNames;
import dev.phygate.gateway.directory.UnknownTransmitters.Frame;
import dev.phygate.gateway.directory.UnknownTransmitters.Transmitter;
import dev.phygate.phy.Address;
import dev.phygate.phy.registry.Phys;
import dev.phygate.sensor.Advertisement;
import dev.phygate.sensor.Quantity;
import dev.phygate.sensor.SensorKeyException;
import dev.phygate.sensor.SensorKeys;
import dev.phygate.sensor.SensorReport;
import java.time.Instant;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lists the transmitters that are heard but not enrolled, and adds one. Anyone within range can
 * send any address and any body, so all that it shows of them is only a claim.
 */
record HeardView(Supplier<List<Transmitter>> unenrolled, AddressedDevices devices) {
  private static final int MAX_ROWS = 100;
  private static final int SHOWN_BODY_BYTES = 16;

  /** Sensors come first, and then addresses in order, so that rows stay put between refreshes. */
  ObjectNode list(Request request) {
    String search = request.parameter("search").strip().toLowerCase(Locale.ROOT);
    List<ObjectNode> found =
        unenrolled.get().stream()
            .filter(heard -> mentions(heard.latest(), search))
            .map(HeardView::describe)
            .sorted(
                Comparator.comparing((ObjectNode row) -> !row.has("format"))
                    .thenComparing(row -> row.path("address").asText()))
            .toList();
    ObjectNode json = Response.object().put("total", found.size());
    found.stream().limit(MAX_ROWS).forEach(json.putArray("transmitters")::add);
    return json;
  }

  private static boolean mentions(Frame frame, String search) {
    return String.join("\n", frame.address().text(), frame.address().phy().name(), frame.head())
        .toLowerCase(Locale.ROOT)
        .contains(search);
  }

  private static ObjectNode describe(Transmitter heard) {
    Frame frame = heard.latest();
    byte[] body = frame.body();
    ObjectNode json =
        Response.object()
            .put("address", frame.address().text())
            .put("phy", frame.address().phy().name())
            .put("radio", frame.head())
            .put("last_heard", Instant.ofEpochMilli(frame.timeMs()).toString())
            .put("frames", heard.frames())
            .put("bytes", body.length)
            .put("hex", HexFormat.of().formatHex(body, 0, Math.min(body.length, SHOWN_BODY_BYTES)))
            .put("encrypted", false);
    ArrayNode quantities = json.putArray("quantities");
    try {
      Optional<SensorReport> report = read(frame, null);
      report.ifPresent(known -> json.put("format", known.format()));
      for (Quantity each : report.map(SensorReport::quantities).orElse(List.of())) {
        quantities
            .addObject()
            .put("topic", each.topic())
            .put("text", each.text())
            .put("unit", each.unit());
      }
    } catch (SensorKeyException needsKey) {
      json.put("format", "BTHome").put("encrypted", true);
    }
    return json;
  }

  ObjectNode add(Request request) {
    String name = DeviceNames.checked(request.field("name"));
    Address address = Address.parse(Phys.named(request.field("phy")), request.field("address"));
    byte[] key = key(request.field("key"));
    unenrolled.get().stream()
        .map(Transmitter::latest)
        .filter(frame -> frame.address().key().equals(address.key()))
        .forEach(frame -> requireOpens(frame, key));
    Instant until = devices.addByAddress(name, address, key, request.field("note"));
    return Response.object().put("name", name).put("learn_until", until.toString());
  }

  private static byte @Nullable [] key(String typed) {
    return typed.isBlank()
        ? null
        : SensorKeys.parse(typed)
            .orElseThrow(
                () -> new IllegalArgumentException("a sensor's key is 32 hexadecimal digits"));
  }

  /** With a wrong key the device would stay pending for ever, so the key is tried at once. */
  private static void requireOpens(Frame frame, byte @Nullable [] key) {
    try {
      read(frame, key);
    } catch (SensorKeyException e) {
      throw new IllegalArgumentException(
          key == null
              ? "this sensor encrypts what it sends, so its key is needed"
              : "that key does not open the sensor's latest advertisement",
          e);
    }
  }

  private static Optional<SensorReport> read(Frame frame, byte @Nullable [] key)
      throws SensorKeyException {
    return frame.address().phy().name().equals(Advertisement.PHY)
        ? new Advertisement(frame.address().text(), frame.body()).decode(key)
        : Optional.empty();
  }
}
