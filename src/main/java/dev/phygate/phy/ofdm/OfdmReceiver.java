package dev.phygate.phy.ofdm;

import dev.phygate.fingerprint.Features;
import dev.phygate.iq.burst.Burst;
import dev.phygate.phy.Frame;
import dev.phygate.phy.FrameFilter;
import dev.phygate.phy.Mode;
import dev.phygate.phy.Receiver;
import dev.phygate.phy.ofdm.estimate.FeatureEstimator;
import dev.phygate.phy.ofdm.estimate.OfdmFeatures;
import dev.phygate.phy.ofdm.receive.DecodedMpdu;
import dev.phygate.phy.ofdm.receive.FrameSearch;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Joins the OFDM demodulator to the estimator that measures its frames. */
final class OfdmReceiver implements Receiver {
  private final OfdmPhy phy;
  private final FrameSearch search;
  private final FeatureEstimator estimator = new FeatureEstimator();

  OfdmReceiver(OfdmPhy phy) {
    this.phy = phy;
    this.search =
        new FrameSearch(
            mode ->
                Optional.of(OfdmPhy.having(mode))
                    .filter(sender -> !sender.equals(phy))
                    .map(Receiver::kindOf));
  }

  @Override
  public List<Frame> receive(Burst burst) {
    return receive(burst, FrameFilter.EVERY_FRAME);
  }

  @Override
  public List<Frame> receive(Burst burst, FrameFilter filter) {
    return search.receive(burst, filter).stream()
        .<Frame>map(mpdu -> new OfdmFrame(mpdu, burst.mixed()))
        .toList();
  }

  @Override
  public Map<String, Long> unsupported() {
    return search.unsupported();
  }

  @Override
  public long truncated() {
    return search.truncated();
  }

  private final class OfdmFrame implements Frame {
    private final DecodedMpdu mpdu;
    private final boolean mixed;

    OfdmFrame(DecodedMpdu mpdu, boolean mixed) {
      this.mpdu = mpdu;
      this.mixed = mixed;
    }

    @Override
    public long start() {
      return mpdu.start();
    }

    @Override
    public long end() {
      return mpdu.end();
    }

    @Override
    public Mode mode() {
      return new Mode(phy, mpdu.mode().name());
    }

    @Override
    public byte[] psdu() {
      return mpdu.psdu();
    }

    @Override
    public boolean crcOk() {
      return mpdu.crcOk();
    }

    @Override
    public int crc32() {
      return mpdu.crc32();
    }

    @Override
    public Features measure(int unitErrors) {
      Features features = estimator.estimate(mpdu, unitErrors);
      return mixed ? OfdmFeatures.ofMixedSamples(features) : features;
    }
  }
}
