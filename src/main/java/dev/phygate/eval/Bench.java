package dev.phygate.eval;

import dev.phygate.fingerprint.FeatureEstimator;
import dev.phygate.fingerprint.Features;
import dev.phygate.phy.DataFrames;
import dev.phygate.phy.Frame;
import dev.phygate.phy.MacAddress;
import dev.phygate.phy.Mode;
import dev.phygate.phy.Phy;
import dev.phygate.phy.Receiver;
import dev.phygate.sim.air.Air;
import dev.phygate.sim.air.FrontEnd;
import dev.phygate.sim.air.Multipath;
import dev.phygate.sim.air.Population;
import dev.phygate.sim.air.Radio;
import java.util.Optional;
import java.util.random.RandomGenerator;

/** Sends frames over simulated air to the gateway's own receiver and estimator. Thread-safe. */
final class Bench {
  static final double SNR_DB = 25;

  private static final int FRAME_BYTES = 200;
  private static final MacAddress SENDER = MacAddress.parse("02:00:00:00:00:01");
  private static final int BODY_BYTES =
      FRAME_BYTES - DataFrames.direct(SENDER, 0, new byte[0]).length;

  private final Mode mode;
  private final Multipath multipath;
  private final Population population;
  private final ThreadLocal<Receiver> receivers;
  private final ThreadLocal<FeatureEstimator> estimators =
      ThreadLocal.withInitial(FeatureEstimator::new);

  private Bench(Phy phy, Mode mode, Multipath multipath, Population population) {
    this.mode = mode;
    this.multipath = multipath;
    this.population = population;
    this.receivers = ThreadLocal.withInitial(phy::newReceiver);
  }

  static Bench paper() {
    return new Bench(
        Phy.OFDM512, Phy.OFDM512.defaultMode(), Multipath.RAYLEIGH_8, Population.PAPER);
  }

  static Bench commodity() {
    return new Bench(Phy.WIFI, Phy.WIFI.mode("legacy-24"), Multipath.INDOOR, Population.COMMODITY);
  }

  Population population() {
    return population;
  }

  /** One frame through a channel of its own; empty if it did not decode. */
  Optional<Features> hear(Radio radio, double snrDb, RandomGenerator random) {
    byte[] body = new byte[BODY_BYTES];
    random.nextBytes(body);
    byte[] psdu = DataFrames.direct(SENDER, 0, body);
    Air air = new Air(multipath, snrDb, FrontEnd.TYPICAL);
    return receivers.get().receive(air.hear(radio, psdu, mode, random)).stream()
        .filter(Frame::crcOk)
        .findFirst()
        .map(frame -> estimators.get().estimate(frame));
  }
}
