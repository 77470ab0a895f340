package dev.phygate.gateway.limit;

/** Allows a steady rate with bursts. Not thread-safe. */
public final class TokenBucket {
  private final double perNano;
  private final double burst;
  private double tokens;
  private long filledNanos;

  public TokenBucket(double perSecond, double burst, long nowNanos) {
    this.perNano = perSecond / 1e9;
    this.burst = burst;
    this.tokens = burst;
    this.filledNanos = nowNanos;
  }

  public boolean take(long nowNanos) {
    return take(1, nowNanos);
  }

  public boolean take(double amount, long nowNanos) {
    tokens = Math.min(burst, tokens + (nowNanos - filledNanos) * perNano);
    filledNanos = nowNanos;
    if (tokens < amount) {
      return false;
    }
    tokens -= amount;
    return true;
  }
}
