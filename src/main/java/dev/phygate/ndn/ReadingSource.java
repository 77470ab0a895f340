package dev.phygate.ndn;

import java.util.List;
import java.util.Optional;

/**
 * The durable readings that a producer answers from. It is called from one network thread, so it
 * must not wait for a writer. Each reading has a position, from 1: positions rise in the order of
 * commit, may have gaps, and are never used twice.
 */
public interface ReadingSource {
  /** A reading's place in the feed. */
  record Entry(long position, Name name) {}

  /** The wire bytes of the reading with exactly this name. */
  Optional<byte[]> find(Name name);

  /** The reading with the highest position at or under this prefix. */
  Optional<Entry> latest(Name prefix);

  /** The first {@code limit} readings at or under this prefix after a position, in order. */
  List<Entry> after(Name prefix, long position, int limit);
}
