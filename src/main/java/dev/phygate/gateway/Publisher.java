package dev.phygate.gateway;

import dev.phygate.link.device.Reply;
import dev.phygate.link.device.Status;
import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.MalformedPacketException;
import dev.phygate.ndn.Name;
import dev.phygate.ndn.ReadingNames;
import dev.phygate.store.ReadingTable;
import dev.phygate.store.StoredDevice.Custody;
import dev.phygate.trust.BadKeyException;
import dev.phygate.trust.Signer;
import dev.phygate.trust.SigningKey;
import java.util.Optional;

/** Checks a reading's name, and once its radio has passed, signs and stores it. */
final class Publisher {
  private final Parts parts;
  private final Offloader offloader;

  Publisher(Parts parts, Offloader offloader) {
    this.parts = parts;
    this.offloader = offloader;
  }

  /** Reads a frame's Data, if it is one that this device may publish. */
  DataPacket admit(KnownDevice device, byte[] body) throws Refusal {
    DataPacket data;
    try {
      data = DataPacket.parse(body);
    } catch (MalformedPacketException e) {
      throw new Refusal(Outcome.MALFORMED, "the frame holds no valid Data: " + e.getMessage());
    }
    if (!device.prefix().isPrefixOf(data.name())) {
      throw new Refusal(
          Outcome.NAME_NOT_ALLOWED,
          data.name() + " is outside the device's prefix " + device.prefix());
    }
    Optional<String> reserved = ReadingNames.refusal(data);
    if (reserved.isPresent()) {
      throw new Refusal(Outcome.NAME_NOT_ALLOWED, reserved.get());
    }
    if (!data.isUnsigned()) {
      requireOwnKey(device);
    }
    return data;
  }

  static void requireOwnKey(KnownDevice device) throws Refusal {
    if (device.stored().custody() != Custody.DEVICE) {
      throw new Refusal(Outcome.WRONG_CUSTODY);
    }
  }

  void publish(Turn turn, KnownDevice device, DataPacket data) throws Refusal {
    ReadingTable.Presence presence = parts.readings().presence(data);
    if (presence == ReadingTable.Presence.DIFFERENT) {
      throw new Refusal(Outcome.CONFLICT, data.name() + " was published with other content");
    }
    if (presence == ReadingTable.Presence.SAME) {
      turn.end(Outcome.REPEAT, data.name() + turn.detail);
      return;
    }
    DataPacket signed = data.isUnsigned() ? sign(device, data) : checked(device, data);
    parts.readings().add(device.id(), parts.environment().clock().millis(), signed);
    turn.published = signed;
    turn.end(Outcome.PUBLISHED, data.name() + turn.detail);
  }

  private DataPacket sign(KnownDevice device, DataPacket data) throws Refusal {
    Signer signer = parts.signerOf(device);
    if (!signer.fits(data)) {
      throw new Refusal(Outcome.MALFORMED, "with its signature it exceeds NDN's packet size");
    }
    long began = parts.environment().nanos();
    DataPacket signed = signer.sign(data);
    long nanos = parts.environment().nanos() - began;
    parts.metrics().time(Metrics.Timing.SIGN, nanos);
    offloader.signed(signer.key().type(), nanos);
    return signed;
  }

  private DataPacket checked(KnownDevice device, DataPacket data) throws Refusal {
    if (!parts.signerOf(device).hasSigned(data)) {
      throw new Refusal(Outcome.BAD_SIGNATURE);
    }
    return data;
  }

  /** Makes a key that the device handed over its current one. */
  void adopt(Turn turn, KnownDevice device, DeviceState state, byte[] pkcs8) throws Refusal {
    SigningKey key;
    try {
      key = SigningKey.fromPkcs8(pkcs8);
    } catch (BadKeyException e) {
      throw new Refusal(Outcome.MALFORMED, "the handed-over key is unusable: " + e.getMessage());
    }
    Name keyName = Signer.of(device.prefix(), key).keyName();
    if (!keyName.equals(parts.signerOf(device).keyName())) {
      if (!state.handovers.take(parts.environment().nanos())) {
        throw new Refusal(Outcome.RATE_LIMITED, "the device hands over new keys too often");
      }
      try {
        parts.authority().adopt(device.prefix(), key);
      } catch (IllegalArgumentException e) {
        throw new Refusal(Outcome.MALFORMED, String.valueOf(e.getMessage()));
      }
      turn.changedKeys = true;
    }
    turn.end(
        Outcome.ANSWERED,
        "took over the key " + keyName,
        new Reply(Status.ACCEPTED, keyName.value()));
  }
}
