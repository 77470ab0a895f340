package dev.phygate.radio;

/** What a radio head does when the gateway cannot keep up or is gone. */
public enum Delivery {
  /** For a recording: waits for room, and fails if the gateway stays silent for ten seconds. */
  RELIABLE,

  /** For a receiver, which cannot be paused: drops and counts, and keeps trying for ever. */
  LIVE
}
