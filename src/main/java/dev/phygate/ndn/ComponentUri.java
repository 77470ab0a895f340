package dev.phygate.ndn;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Collectors;

/** A name component as text. jNDN's own URIs know no typed components. */
final class ComponentUri {
  private static final Map<Integer, String> LABELS =
      Map.of(
          Component.IMPLICIT_DIGEST, "sha256digest",
          Component.PARAMETERS_DIGEST, "params-sha256",
          Component.SEGMENT, "seg",
          Component.BYTE_OFFSET, "off",
          Component.VERSION, "v",
          Component.TIMESTAMP, "t",
          Component.SEQUENCE, "seq");
  private static final Map<String, Integer> TYPES =
      LABELS.entrySet().stream().collect(Collectors.toMap(Map.Entry::getValue, Map.Entry::getKey));
  private static final HexFormat ESCAPE = HexFormat.of().withUpperCase();

  /** Periods alone would read as a relative path, so three more are added. */
  private static final String PERIODS = "...";

  private ComponentUri() {}

  static String format(Component component) {
    int type = component.type();
    byte[] value = component.value();
    String label = LABELS.get(type);
    if (Component.isDigest(type)) {
      return label + "=" + HexFormat.of().formatHex(value);
    }
    // A number padded with zeros keeps its bytes: "seq=1" would name another component.
    if (label != null && Arrays.equals(value, TlvWriter.numberBytes(component.number()))) {
      return label + "=" + Long.toUnsignedString(component.number());
    }
    return (type == Component.GENERIC ? "" : type + "=") + escape(value);
  }

  static Component parse(String text) {
    int equals = text.indexOf('=');
    if (equals < 0) {
      return new Component(Component.GENERIC, unescape(text));
    }
    String label = text.substring(0, equals);
    String value = text.substring(equals + 1);
    if (label.matches("[1-9][0-9]{0,4}")) {
      return Component.of(Integer.parseInt(label), unescape(value));
    }
    Integer type = TYPES.get(label);
    if (type == null) {
      throw new IllegalArgumentException(
          "'" + label + "=' is no component type; write a plain '=' as %3D");
    }
    if (Component.isDigest(type)) {
      return Component.of(type, HexFormat.of().parseHex(value));
    }
    try {
      return Component.number(type, Long.parseUnsignedLong(value));
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException("'" + label + "=' needs a whole number from 0", e);
    }
  }

  private static String escape(byte[] value) {
    StringBuilder text = new StringBuilder();
    for (byte b : value) {
      if (b > 0 && (Character.isLetterOrDigit(b) || "-._~".indexOf(b) >= 0)) {
        text.append((char) b);
      } else {
        text.append('%').append(ESCAPE.toHexDigits(b));
      }
    }
    return isOnlyPeriods(value) ? text + PERIODS : text.toString();
  }

  private static byte[] unescape(String text) {
    byte[] escaped = text.getBytes(StandardCharsets.UTF_8);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    int at = 0;
    while (at < escaped.length) {
      if (escaped[at] != '%') {
        out.write(escaped[at++]);
      } else if (at + 2 < escaped.length
          && HexFormat.isHexDigit(escaped[at + 1])
          && HexFormat.isHexDigit(escaped[at + 2])) {
        out.write(
            HexFormat.fromHexDigit(escaped[at + 1]) << 4 | HexFormat.fromHexDigit(escaped[at + 2]));
        at += 3;
      } else {
        throw new IllegalArgumentException("'%' must be followed by two hexadecimal digits");
      }
    }
    byte[] value = out.toByteArray();
    if (!isOnlyPeriods(value)) {
      return value;
    }
    if (value.length < PERIODS.length()) {
      throw new IllegalArgumentException("a component is empty, '.' or '..'");
    }
    return Arrays.copyOf(value, value.length - PERIODS.length());
  }

  private static boolean isOnlyPeriods(byte[] value) {
    for (byte b : value) {
      if (b != '.') {
        return false;
      }
    }
    return true;
  }
}
