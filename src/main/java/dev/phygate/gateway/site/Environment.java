package dev.phygate.gateway.site;

import dev.phygate.gateway.outcome.Decision;
import java.security.SecureRandom;
import java.time.Clock;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * What a gateway takes from outside.
 *
 * @param clock the time of day, for certificates, codes and records; it may step
 * @param ticker monotonic nanoseconds, for every wait and rate
 * @param observer told of each decision, from any of the gateway's threads; it must not block
 */
public record Environment(
    Clock clock, LongSupplier ticker, SecureRandom random, Consumer<Decision> observer) {

  public static Environment system() {
    return new Environment(Clock.systemUTC(), System::nanoTime, new SecureRandom(), any -> {});
  }

  public Environment withObserver(Consumer<Decision> other) {
    return new Environment(clock, ticker, random, other);
  }

  public long nanos() {
    return ticker.getAsLong();
  }
}
