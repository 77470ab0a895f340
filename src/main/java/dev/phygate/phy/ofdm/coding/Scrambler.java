package dev.phygate.phy.ofdm.coding;

/** 802.11's sequence x^7 + x^4 + 1, which whitens the data and sets the pilots' signs. */
public final class Scrambler {
  /** The zeros before the data, from which a receiver learns where the sequence began. */
  public static final int SERVICE_BITS = 16;

  private static final int PERIOD = 127;
  private static final int STATE_BITS = 7;

  /** The sequence from the state of all ones. Every other state gives a shift of it. */
  private static final byte[] SEQUENCE = new byte[PERIOD];

  /** The next eight bits from each place in the sequence, first bit lowest. */
  private static final byte[] BYTES = new byte[PERIOD];

  /** The place in the sequence at which each run of seven bits begins. */
  private static final int[] PHASES = new int[1 << STATE_BITS];

  static {
    int state = 0x7f;
    for (int i = 0; i < PERIOD; i++) {
      SEQUENCE[i] = (byte) (((state >> 6) ^ (state >> 3)) & 1);
      state = ((state << 1) | SEQUENCE[i]) & 0x7f;
    }
    for (int i = 0; i < PERIOD; i++) {
      int next = 0;
      for (int bit = 0; bit < 8; bit++) {
        next |= SEQUENCE[(i + bit) % PERIOD] << bit;
      }
      BYTES[i] = (byte) next;
      PHASES[next & 0x7f] = i;
    }
  }

  private Scrambler() {}

  public static int pilotPolarity(int symbol) {
    return 1 - 2 * SEQUENCE[symbol % PERIOD];
  }

  /** The scrambled data field, one bit a byte: SERVICE, the PSDU, a zero tail, and padding. */
  public static byte[] scramble(byte[] psdu, int fieldBits, int phase) {
    byte[] bits = new byte[fieldBits];
    for (int i = 0; i < 8 * psdu.length; i++) {
      bits[SERVICE_BITS + i] = (byte) ((psdu[i >> 3] >> (i & 7)) & 1);
    }
    int tail = SERVICE_BITS + 8 * psdu.length;
    for (int i = 0; i < tail; i++) {
      bits[i] ^= SEQUENCE[(phase + i) % PERIOD];
    }
    pad(bits, tail + ConvolutionalCode.TAIL_BITS);
    return bits;
  }

  /** Fills a scrambled field from {@code from} to its end with the standard's padding. */
  public static void pad(byte[] bits, int from) {
    int phase = phase(bits);
    for (int i = from; i < bits.length; i++) {
      bits[i] = SEQUENCE[(phase + i) % PERIOD];
    }
  }

  public static byte[] descramble(byte[] bits, int psduBytes) {
    byte[] psdu = new byte[psduBytes];
    // The zero state is not allowed, but some radios use it, and then nothing is scrambled.
    int mask = seed(bits) == 0 ? 0 : 0xff;
    int phase = phase(bits) + SERVICE_BITS;
    for (int i = 0; i < psduBytes; i++) {
      int value = Bits.octet(bits, SERVICE_BITS + 8 * i);
      psdu[i] = (byte) (value ^ (BYTES[(phase + 8 * i) % PERIOD] & mask));
    }
    return psdu;
  }

  /** The first seven SERVICE bits are zeros, so they show the sequence itself. */
  private static int seed(byte[] bits) {
    return Bits.octet(bits, 0) & 0x7f;
  }

  private static int phase(byte[] bits) {
    return PHASES[seed(bits)];
  }
}
