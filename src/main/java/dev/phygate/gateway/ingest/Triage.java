package dev.phygate.gateway.ingest;

import dev.phygate.gateway.directory.Directory;
import dev.phygate.gateway.limit.TokenBucket;
import dev.phygate.phy.Address;
import dev.phygate.phy.FrameFilter;
import dev.phygate.phy.Phy;
import java.util.function.LongSupplier;
import java.util.function.Predicate;

/**
 * Says by a frame's first bytes whether to decode the rest. A frame that may hold a reading is
 * always decoded. Other people's are decoded up to a fixed rate, so that an operator can find new
 * devices among them, and so that a quiet channel is heard whole. It is thread-safe.
 */
public final class Triage {
  /** Decoding other people's frames at this rate takes a few percent of one core. */
  private static final int STRANGERS_BYTES_PER_SECOND = 50_000;

  private static final int STRANGERS_BURST_BYTES = 100_000;

  private static final int SAMPLES_AS_COSTLY_AS_A_BYTE = 20;

  private final Directory directory;
  private final LongSupplier ticker;
  private final TokenBucket strangersBytes;

  public Triage(Directory directory, LongSupplier ticker) {
    this.directory = directory;
    this.ticker = ticker;
    this.strangersBytes =
        new TokenBucket(STRANGERS_BYTES_PER_SECOND, STRANGERS_BURST_BYTES, ticker.getAsLong());
  }

  /** A filter for one capture. */
  final class Filter implements FrameFilter {
    private final Phy phy;
    private boolean passedOver;

    private Filter(Phy phy) {
      this.phy = phy;
    }

    @Override
    public boolean wants(byte[] opening, int frameBytes) {
      Predicate<String> isDevice = from -> directory.withAddress(new Address(phy, from)) != null;
      boolean wanted = phy.link().mayHoldReading(opening, isDevice) || hasRoomFor(frameBytes);
      passedOver |= !wanted;
      return wanted;
    }

    @Override
    public boolean allowsLongShot(int samples) {
      return !passedOver && hasRoomFor(samples / SAMPLES_AS_COSTLY_AS_A_BYTE);
    }

    boolean hasPassedOver() {
      return passedOver;
    }
  }

  Filter newFilter(Phy phy) {
    return new Filter(phy);
  }

  private synchronized boolean hasRoomFor(int bytes) {
    return strangersBytes.take(bytes, ticker.getAsLong());
  }
}
