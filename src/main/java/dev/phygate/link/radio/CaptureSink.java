package dev.phygate.link.radio;

/** Takes each session's captures once each, in the order heard. It must not block. */
public interface CaptureSink {
  /** To be called once, on any thread, for each capture that the sink took. */
  interface Completion {
    /**
     * Reports on a capture.
     *
     * @param dealtWith true once the outcome is durable, be it a refusal. False if the gateway
     *     failed: the session then ends, and about a second later the head sends this capture and
     *     all after it again.
     */
    void finish(boolean dealtWith);
  }

  /**
   * Offers a capture.
   *
   * @return false if the gateway is overloaded: the head is then held back, and the same capture is
   *     offered again shortly
   */
  boolean offer(Capture capture, Completion completion);
}
