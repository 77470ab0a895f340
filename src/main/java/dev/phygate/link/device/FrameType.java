package dev.phygate.link.device;

/** What a device frame asks for. */
public enum FrameType {
  HELLO(0x01),
  FINISHED(0x02),
  DATA(0x03),
  RESUME(0x04),
  SIGNING_REQUEST(0x05),
  KEY_HANDOVER(0x06),
  /** The gateway's answer to any of the others. */
  REPLY(0x80);

  private static final FrameType[] ALL = values();

  private final int code;

  FrameType(int code) {
    this.code = code;
  }

  int code() {
    return code;
  }

  static FrameType of(int code) throws MalformedFrameException {
    for (FrameType type : ALL) {
      if (type.code == code) {
        return type;
      }
    }
    throw new MalformedFrameException("unknown frame type " + code);
  }
}
