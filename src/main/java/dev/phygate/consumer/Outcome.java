package dev.phygate.consumer;

import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.Name;
import dev.phygate.trust.TrustException;
import java.util.List;

/** What came of asking for a reading. Content can be had only from one that verified. */
public sealed interface Outcome {
  /** The reading's name or, if it never became known, the name that was asked for. */
  Name name();

  /** {@code chain} names the certificates, from the signer's to the anchor. */
  record Verified(DataPacket data, List<Name> chain) implements Outcome {
    @Override
    public Name name() {
      return data.name();
    }

    public byte[] content() {
      return data.content();
    }
  }

  /** {@code link} is where the chain broke, and {@code reason} a sentence that names it. */
  record Refused(Name name, TrustException.Fault fault, Name link, String reason)
      implements Outcome {
    Refused(Name name, TrustException broken) {
      this(name, broken.fault(), broken.link(), String.valueOf(broken.getMessage()));
    }
  }
}
