package dev.phygate.eval;

import dev.phygate.eval.report.Markup;
import dev.phygate.eval.report.Section;
import dev.phygate.eval.report.Table;
import dev.phygate.fingerprint.Authenticator;
import dev.phygate.fingerprint.FingerprintSettings;
import dev.phygate.fingerprint.Sighting;
import dev.phygate.fingerprint.Spread;
import java.util.List;

/** The default test on the paper's radios and PHY, from waveforms. */
final class PaperWaveforms {
  /**
   * The paper's radios do not wander, and a 200-byte frame has 2048 symbols: at 25 dB, the bound on
   * the image's deviation is 0.00088.
   */
  private static final FingerprintSettings STEADY =
      FingerprintSettings.DEFAULTS.withSpreads(
          Spread.NONE,
          new Spread(
              0.0009,
              FingerprintSettings.DEFAULTS.noise().cfoHz(),
              FingerprintSettings.DEFAULTS.noise().leakage()));

  private PaperWaveforms() {}

  static Result run(Trials trials) {
    int frames = trials.size(21_000, 800);
    Fleet fleet = new Fleet(Bench.paper(), trials.size(2000, 50), trials, 0.28);
    List<Sighting> owners = fleet.owners(frames, Bench.SNR_DB, trials, 0.36);
    List<Sighting> impostors = fleet.impostors(frames, Bench.SNR_DB, trials, 0.36);
    Authenticator steady = new Authenticator(STEADY);
    Authenticator shipped = new Authenticator(FingerprintSettings.DEFAULTS);
    Rate refused = Fleet.notAccepted(steady, owners);
    Rate admitted = Fleet.accepted(steady, impostors);
    Rate admittedAsShipped = Fleet.accepted(shipped, impostors);
    Table table =
        new Table(
            "paper-waveforms",
            List.of("vector test, ρ = 0.01", "owners not accepted", "impostors accepted"),
            List.of(
                List.of(
                    "set for these radios: no wander, image noise 0.0009",
                    refused.toString(),
                    admitted.toString()),
                List.of(
                    "as shipped, allowing for the wander of real radios",
                    Fleet.notAccepted(shipped, owners).toString(),
                    admittedAsShipped.toString())));
    return new Result(
        new Section(
            "The paper's radios, from waveforms",
            Markup.format(
                "ofdm512 through the 8-tap Rayleigh channel at 25 dB SNR, one 200-byte frame a decision."
                    + " %d devices were enrolled, from %d frames each. Of %d frames each way, %d of"
                    + " the owners' and %d of the impostors' decoded.",
                fleet.devices().size(), Fleet.POWER_UPS, frames, owners.size(), impostors.size()),
            List.of(table)),
        Target.atMost(
            "Paper's radios with wander set to none, owners not accepted", 0.015, refused),
        Target.atMost("Paper's radios with wander set to none, impostors accepted", 0.003, admitted)
            .beside("as shipped, " + admittedAsShipped));
  }
}
