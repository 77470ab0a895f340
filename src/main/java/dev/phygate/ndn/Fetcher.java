package dev.phygate.ndn;

import java.io.IOException;
import java.util.Optional;

/** Somewhere to ask for Data. */
public interface Fetcher {
  /** Data that satisfies the Interest, unverified, or nothing after a Nack or a time-out. */
  Optional<DataPacket> fetch(Interest interest) throws IOException;
}
