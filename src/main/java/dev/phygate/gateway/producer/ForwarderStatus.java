package dev.phygate.gateway.producer;

/**
 * The link to NFD, for a dashboard.
 *
 * @param description the state in words, with the forwarder's address
 * @param pushed readings sent to its content store
 * @param skipped readings not sent because it was absent or slow; the store still answers for them
 */
public record ForwarderStatus(State state, String description, long pushed, long skipped) {
  /** How far the link has come. */
  public enum State {
    /** No forwarder is configured. */
    OFF,
    /** It is absent or not answering. The gateway keeps trying. */
    WAITING,
    /** It refuses the registration. The gateway keeps trying. */
    REFUSED,
    REGISTERED
  }
}
