package dev.phygate.eval;

import dev.phygate.fingerprint.Authenticator;
import dev.phygate.fingerprint.EnrolmentException;
import dev.phygate.fingerprint.Features;
import dev.phygate.fingerprint.FingerprintSettings;
import dev.phygate.fingerprint.ReceiverCalibration;
import dev.phygate.fingerprint.Sighting;
import dev.phygate.fingerprint.Template;
import dev.phygate.fingerprint.Verdict;
import dev.phygate.sim.air.Radio;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;

/** Simulated radios, enrolled from waveforms at one head that calibrated itself on those frames. */
final class Fleet {
  static final int POWER_UPS = 8;

  /** The radio is the simulator's truth. Only its waveforms are ever judged. */
  record Device(Radio radio, Template template) {}

  private record Recorded(Radio radio, List<List<Features>> powerUps) {}

  private final Bench bench;
  private final List<Device> devices = new ArrayList<>();
  private final ReceiverCalibration calibration;

  /** Enrols each radio from one frame of each power-up, as {@code part} of the experiment. */
  Fleet(Bench bench, int size, Trials trials, double part) {
    this.bench = bench;
    List<Recorded> recordings = trials.run(size, part, (i, random) -> recordOne(random));
    ReceiverCalibration learned = ReceiverCalibration.NONE;
    for (Recorded recorded : recordings) {
      for (Features frame : recorded.powerUps().stream().flatMap(List::stream).toList()) {
        learned = learned.learn(frame);
      }
    }
    calibration = learned;
    Authenticator authenticator = new Authenticator(FingerprintSettings.DEFAULTS);
    for (Recorded recorded : recordings) {
      List<List<Features>> calibrated =
          recorded.powerUps().stream()
              .map(frames -> frames.stream().map(frame -> frame.calibrated(calibration)).toList())
              .toList();
      enrol(authenticator, calibrated).ifPresent(t -> devices.add(new Device(recorded.radio(), t)));
    }
  }

  static Optional<Template> enrol(Authenticator authenticator, List<List<Features>> powerUps) {
    try {
      return Optional.of(authenticator.enrol(powerUps));
    } catch (EnrolmentException e) {
      return Optional.empty();
    }
  }

  static Rate accepted(Authenticator authenticator, List<Sighting> claims) {
    return Rate.of(
        claims, claim -> authenticator.judge(List.of(claim)).verdict() == Verdict.ACCEPT);
  }

  static Rate notAccepted(Authenticator authenticator, List<Sighting> claims) {
    return new Rate(claims.size() - accepted(authenticator, claims).hits(), claims.size());
  }

  /** Those that enrolment took. */
  List<Device> devices() {
    return devices;
  }

  Radio powerUp(Radio radio, RandomGenerator random) {
    return bench.population().powerUp(radio, random);
  }

  Optional<Features> hear(Radio radio, double snrDb, RandomGenerator random) {
    return bench.hear(radio, snrDb, random).map(frame -> frame.calibrated(calibration));
  }

  /** The decoded ones of {@code count} frames by owners, each from a new power-up. */
  List<Sighting> owners(int count, double snrDb, Trials trials, double part) {
    return claims(count, false, snrDb, trials, part);
  }

  /** The same, each from a new radio that claims a device in turn. */
  List<Sighting> impostors(int count, double snrDb, Trials trials, double part) {
    return claims(count, true, snrDb, trials, part);
  }

  private List<Sighting> claims(
      int count, boolean forged, double snrDb, Trials trials, double part) {
    List<Optional<Sighting>> heard =
        trials.run(
            count,
            part,
            (i, random) -> {
              Device claimed = devices.get(i % devices.size());
              Radio sender = forged ? bench.population().draw(random) : claimed.radio();
              return hear(powerUp(sender, random), snrDb, random)
                  .map(frame -> new Sighting(claimed.template(), frame));
            });
    return heard.stream().flatMap(Optional::stream).toList();
  }

  private Recorded recordOne(RandomGenerator random) {
    Radio radio = bench.population().draw(random);
    List<List<Features>> powerUps = new ArrayList<>();
    for (int i = 0; i < POWER_UPS; i++) {
      powerUps.add(bench.hear(powerUp(radio, random), Bench.SNR_DB, random).stream().toList());
    }
    return new Recorded(radio, powerUps);
  }
}
