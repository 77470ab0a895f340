package dev.phygate.eval;

import static dev.phygate.fingerprint.Feature.CFO_HZ;
import static dev.phygate.fingerprint.Feature.IMAGE_IM;
import static dev.phygate.fingerprint.Feature.IMAGE_RE;

import dev.phygate.eval.report.Markup;
import dev.phygate.eval.report.Plot;
import dev.phygate.eval.report.Section;
import dev.phygate.eval.report.Series;
import dev.phygate.eval.report.Series.Style;
import dev.phygate.eval.report.Table;
import dev.phygate.fingerprint.Authenticator;
import dev.phygate.fingerprint.Feature;
import dev.phygate.fingerprint.FingerprintSettings;
import dev.phygate.fingerprint.Sighting;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** The default test on radios like real Wi-Fi ones: what each feature buys, and what SNR does. */
final class CommodityWaveforms {
  private static final FingerprintSettings DEFAULTS = FingerprintSettings.DEFAULTS;
  private static final double[] RHOS = {0.001, 0.003, 0.01, 0.03, 0.1, 0.3};
  private static final List<Double> SNRS_DB = List.of(35.0, 30.0, 25.0, 22.0, 20.0, 18.0, 15.0);

  private record FeatureSet(String name, Set<Feature> features) {}

  private static final List<FeatureSet> SETS =
      List.of(
          new FeatureSet("image", Set.of(IMAGE_RE, IMAGE_IM)),
          new FeatureSet("offset", Set.of(CFO_HZ)),
          new FeatureSet("image and offset", Set.of(IMAGE_RE, IMAGE_IM, CFO_HZ)),
          new FeatureSet("image, offset and leakage (default)", DEFAULTS.features()));

  private CommodityWaveforms() {}

  static Result tradeOff(Trials trials) {
    int frames = trials.size(20_000, 1500);
    Fleet fleet = new Fleet(Bench.commodity(), trials.size(200, 50), trials, 0.04);
    List<Sighting> owners = fleet.owners(frames, Bench.SNR_DB, trials, 0.48);
    List<Sighting> impostors = fleet.impostors(frames, Bench.SNR_DB, trials, 0.48);
    List<Series> curves = new ArrayList<>();
    List<List<String>> rows = new ArrayList<>();
    for (FeatureSet set : SETS) {
      FingerprintSettings settings = DEFAULTS.withFeatures(set.features());
      curves.add(
          Series.measured(
              set.name(),
              Style.LINE_AND_DOTS,
              curves.size(),
              RHOS,
              rho -> {
                Authenticator test = new Authenticator(settings.withRho(rho));
                return Fleet.accepted(test, impostors)
                    .at(100 * Fleet.notAccepted(test, owners).share());
              }));
      Authenticator test = new Authenticator(settings);
      rows.add(
          List.of(
              set.name(),
              Fleet.notAccepted(test, owners).toString(),
              Fleet.accepted(test, impostors).toString()));
    }
    Authenticator shipped = new Authenticator(DEFAULTS);
    return new Result(
        new Section(
            "Commodity radios, from waveforms",
            Markup.format(
                "Wi-Fi at 24 Mb/s through indoor multipath at 25 dB SNR, one 200-byte frame a"
                    + " decision, each from a new power-up. %d devices were enrolled, over %d power-ups"
                    + " each. Of %d frames each way, %d of the owners' and %d of the impostors' decoded."
                    + " The population is an assumption, sized on a few real radios.",
                fleet.devices().size(), Fleet.POWER_UPS, frames, owners.size(), impostors.size()),
            List.of(
                new Plot(
                    "commodity-trade-off",
                    "Each feature set, for ρ from 0.001 to 0.3",
                    Plot.log("owners not accepted (%)"),
                    Plot.log("impostors accepted (%)"),
                    curves),
                new Table(
                    "commodity",
                    List.of("ρ = 0.01", "owners not accepted", "impostors accepted"),
                    rows))),
        Target.atMost(
            "Commodity radios, owners not accepted", 0.015, Fleet.notAccepted(shipped, owners)),
        Target.atMost(
            "Commodity radios, impostors accepted", 0.04, Fleet.accepted(shipped, impostors)));
  }

  static Result againstSnr(Trials trials) {
    int frames = trials.size(4000, 250);
    Fleet fleet = new Fleet(Bench.commodity(), trials.size(200, 25), trials, 0.04);
    Authenticator shipped = new Authenticator(DEFAULTS);
    double part = 0.96 / SNRS_DB.size();
    List<Series.Point> refused = new ArrayList<>();
    List<Series.Point> admitted = new ArrayList<>();
    long seed = trials.random().nextLong();
    for (double snrDb : SNRS_DB) {
      // The same impostors at every SNR, so that only the noise differs between the points.
      Trials same = trials.reseeded(seed);
      admitted.add(
          Fleet.accepted(shipped, fleet.impostors(frames, snrDb, same, 0.8 * part)).at(snrDb));
      refused.add(
          Fleet.notAccepted(shipped, fleet.owners(frames / 4, snrDb, same, 0.2 * part)).at(snrDb));
    }
    Series.Point strongest = admitted.get(0);
    double highest = admitted.stream().skip(1).mapToDouble(Series.Point::y).max().orElseThrow();
    return new Result(
        new Section(
            "Commodity radios against SNR",
            "Enrolled at 25 dB, with the default settings; shares are of the frames that decoded. A"
                + " weak frame is inconclusive, for its owner too.",
            List.of(
                bySnr("snr-impostors", "Impostors accepted", admitted),
                bySnr("snr-owners", "Owners not accepted", refused))),
        new Target(
            "The impostors' rate does not rise as SNR falls, beyond its 95% interval at 35 dB",
            Markup.format("%.2f%% at 35 dB, at most %.2f%% below it", strongest.y(), highest),
            highest <= strongest.high()));
  }

  private static Plot bySnr(String name, String title, List<Series.Point> points) {
    Series series = new Series("default test, with 95% intervals", Style.LINE_AND_DOTS, 0, points);
    return new Plot(
        name, title, Plot.linear("SNR (dB)"), Plot.linear("frames (%)"), List.of(series));
  }
}
