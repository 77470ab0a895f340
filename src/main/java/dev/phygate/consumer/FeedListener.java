package dev.phygate.consumer;

/** Receives a feed. */
@FunctionalInterface
public interface FeedListener {
  /**
   * One reading. It is refused only if it is lost for good: revoked, removed or damaged.
   *
   * @param position from which a later {@link Consumer#follow} can carry on
   * @return whether to go on
   */
  boolean onReading(long position, Outcome outcome);

  /** The feed is held up and will be retried. Called once for each reason in a row. */
  default void onDelay(String reason) {}
}
