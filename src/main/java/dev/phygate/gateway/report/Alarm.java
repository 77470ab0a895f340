package dev.phygate.gateway.report;

/** Every alarm that a gateway can raise, with what an operator should know of it. */
public enum Alarm {
  STOLEN_KEY(
      Severity.WARNING,
      "Key may be stolen",
      "If the device's radio was replaced, run 'phygate device reenrol'. Otherwise revoke it."),
  CLONED_KEY(
      Severity.WARNING,
      "Two senders use one key",
      "Give the device a new key with 'phygate device reenrol', and look for the other sender."
          + " If it holds its own signing key, revoke it instead."
          + " Replays of frames that were never published can cause this too."),
  RADIO_SHIFTED(
      Severity.WARNING,
      "A radio head's frequency has stepped",
      "The gateway allows for it. Check whether the head's receiver was changed, moved or heated."),
  DRIFT_LIMIT(
      Severity.WARNING,
      "Fingerprint has drifted",
      "Check the device, then run 'phygate device reenrol'."),
  ENROLMENT_FAILED(
      Severity.WARNING,
      "Enrolment failed",
      "Check whether another radio has the device's key. If so, revoke the device."),
  SILENT(
      Severity.WARNING,
      "A device has gone silent",
      "Check its power and its range, and look for its refused frames in 'phygate log'."),
  RADIO_LOST(
      Severity.CRITICAL,
      "A radio head has gone",
      "Start the head, or mend its network. If it is gone for good, run 'phygate radio revoke'."),
  RADIO_STALLED(
      Severity.CRITICAL,
      "A receiver gives no samples",
      "Check the receiver's cable, and the program that feeds the radio head."),
  RADIO_CLIPPING(
      Severity.WARNING,
      "A receiver is overloaded",
      "Lower the receiver's gain, or move its antenna away from the nearest transmitter."),
  RADIO_OVERRUN(
      Severity.WARNING,
      "A receiver loses samples",
      "Check its stated sample rate, its USB port or network, and the load on its machine."),
  RADIO_DROPPING(
      Severity.WARNING,
      "A radio head drops bursts",
      "Check the load on its machine and on the gateway's, and the network between them."),
  RADIO_UNDECODABLE(
      Severity.WARNING,
      "Nothing from a radio head decodes",
      "Check its frequency, sample rate and format. 'phygate inspect' explains a recording."),
  STORE_FAILED(
      Severity.CRITICAL,
      "The store takes no writes",
      "If the disk is full, make room, and the gateway recovers. Otherwise run 'phygate doctor'."),
  STORE_DAMAGED(
      Severity.CRITICAL,
      "The store is damaged",
      "Check the disk, keep a copy of the site's folder, and run 'phygate restore' on a backup."),
  DISK_LOW(
      Severity.WARNING,
      "The disk is nearly full",
      "Free some space, or lower retention.max_megabytes."),
  RETENTION_HELD(
      Severity.WARNING,
      "Old readings are held back",
      "Check the clock. If it is right, run 'phygate retention --agree'."),
  SITE_KEY_UNSAFE(
      Severity.WARNING,
      "The site key is missing or exposed",
      "Put the site key in its place, and let only its owner read it (chmod 600)."),
  CERTIFICATE_EXPIRING(
      Severity.WARNING,
      "The gateway's certificate ends soon",
      "Renew it with 'phygate cert'. Once it has ended, no reading verifies."),
  CERTIFICATE_EXPIRED(
      Severity.CRITICAL,
      "A certificate has expired",
      "Check the clock, then renew the certificate with 'phygate cert'."),
  CLOCK_BEHIND(
      Severity.CRITICAL,
      "The gateway's certificate is not valid yet",
      "Set the clock. If it is right, renew the certificate with 'phygate cert'."),
  FORWARDER_LOST(
      Severity.CRITICAL,
      "The forwarder cannot be used",
      "Start NFD, or let it accept the gateway's prefix. 'phygate doctor' says which is needed."),
  SOCKET_FAILED(
      Severity.CRITICAL,
      "The gateway's socket does not answer",
      "Restart the gateway, which makes ndn.sock again."),
  THREAD_STUCK(
      Severity.CRITICAL,
      "A thread is stuck",
      "Check the disk and the machine's load. If both are well, restart the gateway and report it."),
  LOG_BLOCKED(
      Severity.WARNING,
      "Log lines are being lost",
      "Mend whatever reads the gateway's standard error. Readings are not affected."),
  INTERNAL_ERROR(
      Severity.WARNING, "Internal error", "This is a fault in phygate. Please report it.");

  /** How much an alarm matters. */
  public enum Severity {
    /** A person should look, but the gateway does its work. */
    WARNING,
    /** Readings are being stopped, so the gateway is unhealthy for as long as the cause lasts. */
    CRITICAL
  }

  private final Severity severity;
  private final String title;
  private final String advice;

  Alarm(Severity severity, String title, String advice) {
    this.severity = severity;
    this.title = title;
    this.advice = advice;
  }

  /** The fixed word for programs, such as {@code stolen_key}. */
  public String event() {
    return Metrics.label(this);
  }

  public Severity severity() {
    return severity;
  }

  public String title() {
    return title;
  }

  public String advice() {
    return advice;
  }
}
