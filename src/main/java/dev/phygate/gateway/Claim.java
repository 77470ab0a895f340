package dev.phygate.gateway;

import dev.phygate.link.device.DeviceFrame;
import dev.phygate.ndn.Sha256;
import java.nio.ByteBuffer;

/** A frame's content, and the device that it says it is from. */
sealed interface Claim {
  KnownDevice device();

  /** The same for every copy of the frame, whichever head heard it. */
  DeviceFrame.Id id();

  /** A device frame with a good MAC. */
  record Keyed(DeviceFrame frame, Sender sender) implements Claim {
    @Override
    public KnownDevice device() {
      return sender.device();
    }

    @Override
    public DeviceFrame.Id id() {
      return frame.id();
    }
  }

  /** An 802.11 data frame with a passive device's address, which anyone can write. */
  record Passive(KnownDevice device, DeviceFrame.Id id, byte[] body) implements Claim {
    static Passive of(KnownDevice device, int sequenceControl, byte[] body) {
      ByteBuffer identity = ByteBuffer.allocate(Long.BYTES + Integer.BYTES + body.length);
      identity.putLong(device.id()).putInt(sequenceControl).put(body);
      ByteBuffer digest = ByteBuffer.wrap(Sha256.of(identity.array()));
      return new Passive(device, new DeviceFrame.Id(digest.getLong(), digest.getLong()), body);
    }
  }
}
