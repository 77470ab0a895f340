package dev.phygate.link.radio;

/** Why the radio link refused or lost something. */
public enum LinkDrop {
  MALFORMED("the datagram is not the radio link's"),
  UNSUPPORTED_VERSION("the radio head speaks another version of the link"),
  UNKNOWN_HEAD("the radio head is not enrolled, or was revoked"),
  UNKNOWN_SESSION("the datagram belongs to no current session"),
  BAD_TAG("the datagram was not made with the radio head's key"),
  REPLAY("the datagram was received before"),
  TOO_MANY_SESSIONS("the gateway has as many radio sessions as it allows"),
  BEYOND_WINDOW("the radio head sent more than it was allowed to"),
  BAD_CAPTURE("the capture is too long or malformed"),
  REASSEMBLY_LOSS("the session ended before a capture was delivered"),
  OVERLOADED("the gateway is busy, so the radio head must wait");

  private final String explanation;

  LinkDrop(String explanation) {
    this.explanation = explanation;
  }

  public String explanation() {
    return explanation;
  }
}
