package dev.phygate.phy;

import java.util.Optional;
import java.util.function.Predicate;

/**
 * The addresses and headers of a physical layer's frames. Several physical layers may share one.
 */
public interface LinkLayer {
  /** Tells its addresses from those of other link layers, which may look the same. */
  String name();

  /**
   * An address as a person typed it, in the one spelling that {@link LinkFrame#transmitter} uses.
   *
   * @throws IllegalArgumentException if it is no address
   */
  String address(String typed);

  /**
   * Reads a frame's bytes, without checking their checksum. It throws nothing, whatever they are.
   */
  Optional<LinkFrame> read(byte[] psdu);

  /**
   * Whether a frame that opens with these bytes could hold a reading: either in a payload that
   * {@link #read} would find, or because its transmitter is a device.
   */
  default boolean mayHoldReading(byte[] opening, Predicate<String> isDevice) {
    return true;
  }

  /**
   * The frame in which a simulated sensor sends a payload, with its checksum.
   *
   * @throws IllegalArgumentException if the payload does not fit
   */
  byte[] carrying(MacAddress from, int sequence, byte[] payload);
}
