package dev.phygate.ndn;

/**
 * {@code NAME/32=status/t=TIME} is the gateway's signed word on the latest reading at or under
 * NAME. It tells "there is none" from "nobody answered", and where a feed stands. Its content is
 * Position (type 200), then Revoked (type 202, empty) if the reading is withheld.
 *
 * @param position 0 if there is no such reading
 */
public record Status(long position, boolean revoked) {
  public static final Component KEYWORD = Component.keyword("status");

  private static final int REVOKED = 202;

  public DataPacket encode(Name subject, long epochMicros) {
    TlvWriter content = new TlvWriter().putNumber(FeedPage.POSITION, position);
    if (revoked) {
      content.header(REVOKED, 0);
    }
    return DataPacket.unsigned(
        subject.append(KEYWORD, Component.timestamp(epochMicros)),
        Metadata.MOMENT,
        content.toBytes());
  }

  public static Status decode(DataPacket data) throws MalformedPacketException {
    TlvReader fields = new TlvReader(data.content());
    long position = fields.expect(FeedPage.POSITION, "the position").number();
    return new Status(position, fields.nextOf(new int[] {REVOKED}));
  }
}
