package dev.phygate.web;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.zxing.WriterException;
import com.google.zxing.qrcode.decoder.ErrorCorrectionLevel;
import com.google.zxing.qrcode.encoder.Encoder;
import dev.phygate.gateway.admin.DeviceChanges;
import dev.phygate.gateway.admin.DeviceNames;
import dev.phygate.gateway.admin.Devices;
import dev.phygate.store.StoredDevice;
import dev.phygate.store.StoredDevice.Custody;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** What an operator does to the device that a request names. Each goes into the audit log. */
record DeviceActions(Devices devices, DeviceChanges changes) {
  ObjectNode add(Request request) {
    String name = DeviceNames.checked(request.field("name"));
    Custody custody = Request.choice(request.field("custody"), Custody.GATEWAY);
    return invitation(name, devices.add(name, custody, request.field("note")));
  }

  ObjectNode reenrol(Request request) {
    String name = request.field("name");
    return invitation(name, devices.reenrol(name));
  }

  ObjectNode remove(Request request) {
    String name = request.field("name");
    changes.remove(name);
    return Response.object().put("name", name);
  }

  /** Makes a change, and answers with the state that the device is then in. */
  ObjectNode change(Request request, Consumer<String> change) {
    String name = request.field("name");
    change.accept(name);
    return Response.object().put("name", name).put("state", devices.named(name).state());
  }

  /** As {@link #change}, for a switch that the request turns on or off. */
  ObjectNode turn(Request request, BiConsumer<String, Boolean> setting) {
    String position = request.field("to");
    if (!position.matches("on|off")) {
      throw new IllegalArgumentException("'to' must be on or off");
    }
    return change(request, name -> setting.accept(name, position.equals("on")));
  }

  private ObjectNode invitation(String name, Devices.Code code) {
    StoredDevice device = devices.named(name);
    ObjectNode json =
        Response.object()
            .put("name", device.name())
            .put("prefix", devices.prefixOf(device).toString())
            .put("code", code.text())
            .put("expires", code.expires().toString());
    drawQrCode(code.text(), json.putArray("qr"));
    return json;
  }

  /** Adds a string for each row of the symbol, with 1 for a dark square and 0 for a light one. */
  private static void drawQrCode(String text, ArrayNode rows) {
    try {
      // Level Q survives the loss of a quarter of a label.
      for (byte[] squares : Encoder.encode(text, ErrorCorrectionLevel.Q).getMatrix().getArray()) {
        StringBuilder row = new StringBuilder();
        for (byte square : squares) {
          row.append(square);
        }
        rows.add(row.toString());
      }
    } catch (WriterException e) {
      throw new IllegalStateException("the code does not fit in a QR code", e);
    }
  }
}
