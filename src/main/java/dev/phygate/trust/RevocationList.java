package dev.phygate.trust;

import dev.phygate.ndn.Component;
import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.MalformedPacketException;
import dev.phygate.ndn.MetaInfo;
import dev.phygate.ndn.Name;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * The keys that a gateway has revoked, as packets {@code GATEWAY/32=revoked/v=TIME/seg=N}. Each
 * holds up to 400 entries, and an entry is the first 16 bytes of a public key's SHA-256.
 */
public final class RevocationList {
  public static final Component KEYWORD = Component.keyword("revoked");

  /** Room for 400,000 keys. */
  static final int MAX_SEGMENTS = 1000;

  private static final int ENTRY_BYTES = 16;
  private static final int ENTRIES_PER_SEGMENT = 400;
  private static final Duration FRESHNESS = Duration.ofSeconds(1);

  /** What stands for one key in the list. */
  public record Entry(long high, long low) {
    public static Entry ofDigest(byte[] keyDigest) {
      return read(ByteBuffer.wrap(keyDigest));
    }

    private static Entry read(ByteBuffer bytes) {
      return new Entry(bytes.getLong(), bytes.getLong());
    }
  }

  private RevocationList() {}

  /** One edition of the list, signed. An empty list has one empty segment. */
  public static List<DataPacket> sign(Signer gateway, long epochMillis, List<Entry> entries) {
    Name edition = gateway.identity().append(KEYWORD, Component.version(epochMillis));
    int last = Math.max(0, entries.size() - 1) / ENTRIES_PER_SEGMENT;
    MetaInfo metaInfo = new MetaInfo(MetaInfo.BLOB, FRESHNESS, Component.segment(last));
    List<DataPacket> segments = new ArrayList<>();
    for (int segment = 0; segment <= last; segment++) {
      int from = segment * ENTRIES_PER_SEGMENT;
      List<Entry> part =
          entries.subList(from, Math.min(entries.size(), from + ENTRIES_PER_SEGMENT));
      ByteBuffer content = ByteBuffer.allocate(part.size() * ENTRY_BYTES);
      part.forEach(entry -> content.putLong(entry.high).putLong(entry.low));
      Name name = edition.append(Component.segment(segment));
      segments.add(gateway.sign(DataPacket.unsigned(name, metaInfo, content.array())));
    }
    return segments;
  }

  static List<Entry> entriesIn(DataPacket segment) throws MalformedPacketException {
    ByteBuffer content = ByteBuffer.wrap(segment.content());
    if (content.remaining() % ENTRY_BYTES != 0) {
      throw new MalformedPacketException("its content is not a row of 16-byte entries");
    }
    List<Entry> entries = new ArrayList<>();
    while (content.hasRemaining()) {
      entries.add(Entry.read(content));
    }
    return entries;
  }
}
