package dev.phygate.phy.ofdm.coding;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Packs bits that are held one to a byte. */
public final class Bits {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** Multiplying by this moves the lowest bit of each of eight bytes into the highest byte. */
  private static final long GATHER = 0x0102_0408_1020_4080L;

  private Bits() {}

  /** The eight bits from {@code from} on, with the first one lowest. */
  public static int octet(byte[] bits, int from) {
    return (int) (((long) LONGS.get(bits, from) * GATHER) >>> 56);
  }
}
