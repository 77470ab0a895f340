package dev.phygate.phy.ieee80211;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Splits an A-MPDU. Each MPDU follows a delimiter that starts on a multiple of four bytes, so the
 * search goes on after a damaged one.
 *
 * <pre>
 * reserved:4 length:12 crc:8 0x4E | MPDU | padding
 * </pre>
 */
public final class Aggregate {
  public static final int DELIMITER_BYTES = 4;
  public static final byte SIGNATURE = 0x4e;

  /** One MPDU and its place in the PSDU. */
  public static final class Part {
    public final int offset;
    public final byte[] mpdu;
    public final boolean crcOk;

    public Part(int offset, byte[] mpdu) {
      this.offset = offset;
      this.mpdu = mpdu;
      crcOk = Fcs.holds(mpdu);
    }
  }

  private Aggregate() {}

  /** The MPDUs, with any stretch that no delimiter explains as a damaged part of its own. */
  public static List<Part> split(byte[] psdu) {
    List<Part> parts = new ArrayList<>();
    int explained = 0;
    int offset = 0;
    while (offset + DELIMITER_BYTES <= psdu.length) {
      int length = announcedLength(psdu, offset);
      int body = offset + DELIMITER_BYTES;
      if (length < 0 || body + length > psdu.length) {
        offset = body;
        continue;
      }
      add(parts, psdu, explained, offset);
      add(parts, psdu, body, body + length);
      offset = body + ((length + 3) & ~3);
      explained = offset;
    }
    if (parts.isEmpty() || explained + DELIMITER_BYTES <= psdu.length) {
      add(parts, psdu, parts.isEmpty() ? 0 : explained, psdu.length);
    }
    return parts;
  }

  /** Whether the aggregate opens with a delimiter that has no MPDU behind it. */
  public static boolean opensWithPadding(byte[] psdu) {
    return announcedLength(psdu, 0) == 0;
  }

  private static int announcedLength(byte[] psdu, int offset) {
    int field = (psdu[offset] & 0xff) | ((psdu[offset + 1] & 0xff) << 8);
    boolean valid = psdu[offset + 3] == SIGNATURE && psdu[offset + 2] == (byte) Crc8.of(field, 16);
    return valid ? field >> 4 : -1;
  }

  private static void add(List<Part> parts, byte[] psdu, int from, int to) {
    if (to > from) {
      parts.add(new Part(from, Arrays.copyOfRange(psdu, from, to)));
    }
  }
}
