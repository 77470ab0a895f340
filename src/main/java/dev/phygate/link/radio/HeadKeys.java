package dev.phygate.link.radio;

import java.util.Optional;

/** The keys of the enrolled radio heads. It is asked for every datagram, so it must be quick. */
public interface HeadKeys {
  /** A head's current key; empty if the head is unknown or revoked. */
  Optional<byte[]> keyOf(String head);
}
