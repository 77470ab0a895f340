package dev.phygate.link.radio;

import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** Hears of everything that the radio link refuses or loses, junk included: it must be quick. */
public interface DropListener {
  /** {@code head} is a well-formed name, but may be one that a stranger merely claims. */
  void dropped(LinkDrop reason, @Nullable String head, InetSocketAddress from);
}
