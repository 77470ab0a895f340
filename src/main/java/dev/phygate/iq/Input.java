package dev.phygate.iq;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where samples come from, and what the user says about them. What is given here overrides what a
 * recording says of itself.
 *
 * @param location a file, {@code -} for standard input, a {@code udp://} or {@code zmq://} URL, or
 *     {@code soapy:} and a receiver's arguments
 * @param channel which of a recording's interleaved channels to read, from 0
 * @param member which recording to read from an archive that holds several
 * @param sequenceNumbers whether each UDP datagram starts with a 64-bit sequence number
 */
public record Input(
    String location,
    @Nullable SampleFormat format,
    @Nullable Double rateHz,
    int channel,
    boolean swapIq,
    @Nullable String member,
    boolean ignoreChecksum,
    boolean sequenceNumbers,
    Tuner tuner) {

  /**
   * What the user says of the receiver.
   *
   * @param frequencyHz where it was tuned, or is to be tuned
   * @param gainDb the gain to set, for a receiver that phygate runs itself
   */
  public record Tuner(@Nullable Double frequencyHz, @Nullable Double gainDb) {
    public static final Tuner UNSTATED = new Tuner(null, null);
  }

  /**
   * How an input's bytes are read, once the user's word and its own metadata are combined.
   *
   * @param frequencyHz where the receiver was tuned, or 0 if that is not known
   */
  public record Description(SampleFormat format, double rateHz, double frequencyHz) {}

  public Input {
    if (rateHz != null && !(rateHz > 0 && Double.isFinite(rateHz))) {
      throw new IllegalArgumentException("the sample rate must be positive, such as 20e6");
    }
    if (channel < 0) {
      throw new IllegalArgumentException("channels are numbered from 0");
    }
  }

  public static Input of(String location) {
    return new Input(location, null, null, 0, false, null, false, false, Tuner.UNSTATED);
  }

  public Input withFormat(SampleFormat other) {
    return new Input(
        location, other, rateHz, channel, swapIq, member, ignoreChecksum, sequenceNumbers, tuner);
  }

  public Input withChannel(int other) {
    return new Input(
        location, format, rateHz, other, swapIq, member, ignoreChecksum, sequenceNumbers, tuner);
  }

  /** Whether it names a receiver that phygate runs itself, through SoapySDR. */
  public boolean isReceiver() {
    return location.toLowerCase(Locale.ROOT).startsWith("soapy:");
  }

  /** Whether samples come from a receiver or over the network, and do not wait for the reader. */
  public boolean isLive() {
    return isReceiver() || location.toLowerCase(Locale.ROOT).matches("(?s)[a-z+]+://.*");
  }

  /** Whether it can be read again from its start, which a pipe or a socket cannot. */
  public boolean canReopen() {
    if (isLive() || isStandardInput()) {
      return false;
    }
    Path path = Path.of(location);
    return Files.isRegularFile(path) || !Files.exists(path);
  }

  public Input ignoringChecksum() {
    return new Input(
        location, format, rateHz, channel, swapIq, member, true, sequenceNumbers, tuner);
  }

  public boolean isStandardInput() {
    return location.equals("-");
  }

  /** What messages call it. */
  public String name() {
    return isStandardInput() ? "standard input" : location;
  }

  /** Combines the user's word with what the input declares, and asks for what neither gives. */
  public Description resolve(
      @Nullable SampleFormat declaredFormat, @Nullable Double declaredRateHz) {
    return resolve(declaredFormat, declaredRateHz, 0);
  }

  /** The same, for an input that may declare where its receiver was tuned; 0 is for not known. */
  public Description resolve(
      @Nullable SampleFormat declaredFormat, @Nullable Double declaredRateHz, double declaredHz) {
    SampleFormat chosenFormat = format != null ? format : declaredFormat;
    Double chosenRateHz = rateHz != null ? rateHz : declaredRateHz;
    if (chosenFormat == null) {
      throw new IllegalArgumentException(
          name()
              + " has no SigMF metadata or WAV header: describe its samples, as in"
              + " --format ci16_le --rate 20e6");
    }
    if (chosenRateHz == null) {
      throw new IllegalArgumentException(
          name() + " does not give its sample rate: add it, as in --rate 20e6");
    }
    return new Description(
        chosenFormat, chosenRateHz, Objects.requireNonNullElse(tuner.frequencyHz(), declaredHz));
  }
}
