package dev.phygate.link.radio;

/** Takes each session's captures once each, in the order heard. It must not block. */
public interface CaptureSink {
  /**
   * Offers a capture.
   *
   * @param done to be run, on any thread, once the gateway has durably dealt with a capture that it
   *     took, whatever the outcome
   * @return false if the gateway is overloaded: the head is then held back, and the same capture is
   *     offered again shortly
   */
  boolean offer(Capture capture, Runnable done);
}
