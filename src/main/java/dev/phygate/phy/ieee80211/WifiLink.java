package dev.phygate.phy.ieee80211;

import dev.phygate.phy.LinkFrame;
import dev.phygate.phy.LinkLayer;
import dev.phygate.phy.MacAddress;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Predicate;

/** 802.11's link layer. */
public final class WifiLink implements LinkLayer {
  public static final WifiLink INSTANCE = new WifiLink();

  private WifiLink() {}

  @Override
  public String name() {
    return "802.11";
  }

  @Override
  public String address(String typed) {
    return MacAddress.parse(typed).toString();
  }

  @Override
  public Optional<LinkFrame> read(byte[] psdu) {
    return MacFrame.parse(psdu)
        .map(
            frame ->
                new LinkFrame(
                    frame.isData() ? LinkFrame.Kind.DATA : LinkFrame.Kind.OTHER,
                    frame.transmitter().map(MacAddress::toString),
                    frame.sequenceControl(),
                    frame.body(),
                    frame.payloads(),
                    frame.isFromDistributionSystem(),
                    frame.retry()));
  }

  @Override
  public boolean mayHoldReading(byte[] opening, Predicate<String> isDevice) {
    return MacFrame.parse(Arrays.copyOf(opening, MacFrame.MAX_HEADER_BYTES + Fcs.BYTES))
        .filter(
            frame ->
                frame.transmitter().map(MacAddress::toString).filter(isDevice).isPresent()
                    || (frame.isDataOrActionInTheClear() && !frame.isFromDistributionSystem()))
        .isPresent();
  }

  @Override
  public byte[] carrying(MacAddress from, int sequence, byte[] payload) {
    return DataFrames.udp(from, sequence, payload);
  }
}
