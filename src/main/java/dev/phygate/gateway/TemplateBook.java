package dev.phygate.gateway;

import dev.phygate.fingerprint.Authenticator;
import dev.phygate.fingerprint.EnrolmentException;
import dev.phygate.fingerprint.Features;
import dev.phygate.fingerprint.Template;
import dev.phygate.fingerprint.quantizer.Bin;
import dev.phygate.store.Database;
import dev.phygate.store.HeadTable;
import dev.phygate.store.TemplateTable;
import dev.phygate.store.TemplateTable.Owned;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Turns a radio's frames into stored templates, and fits them in among their neighbours'. */
public final class TemplateBook {
  private static final int MAX_NAMED_TWINS = 5;

  /**
   * What enrolling a radio gave.
   *
   * @param bin its quantizer bin at the first head
   * @param warnings for the operator, in plain words
   */
  public record Entry(int bin, int frames, Set<String> heads, List<String> warnings) {}

  private final Authenticator authenticator;
  private final TemplateTable templates;
  private final Calibrations calibrations;

  public TemplateBook(Authenticator authenticator, Database database) {
    this(authenticator, new TemplateTable(database), new Calibrations(new HeadTable(database)));
  }

  TemplateBook(Authenticator authenticator, TemplateTable templates, Calibrations calibrations) {
    this.authenticator = authenticator;
    this.templates = templates;
    this.calibrations = calibrations;
  }

  /** Enrols a radio at one head from the frames of each power-up. Other heads' templates stay. */
  public Entry enrolAt(long device, String head, List<List<Features>> powerUps)
      throws EnrolmentException {
    return place(device, Map.of(head, make(head, powerUps)));
  }

  /** Replaces all of a device's templates by what the heads heard just now. */
  Entry enrol(long device, Lessons lessons) throws EnrolmentException {
    Map<String, Template> made = new TreeMap<>();
    for (Map.Entry<String, List<Features>> heard : lessons.byHead().entrySet()) {
      made.put(heard.getKey(), make(heard.getKey(), List.of(heard.getValue())));
    }
    templates.removeAll(device);
    return place(device, made);
  }

  private Template make(String head, List<List<Features>> powerUps) throws EnrolmentException {
    powerUps.forEach(frames -> frames.forEach(frame -> calibrations.learn(head, frame)));
    return authenticator.enrol(
        powerUps.stream()
            .map(frames -> frames.stream().map(frame -> calibrations.apply(head, frame)).toList())
            .toList());
  }

  private Entry place(long device, Map<String, Template> made) {
    Set<String> twins = new TreeSet<>();
    made.forEach((head, template) -> placeAt(device, head, template, twins));
    calibrations.save();
    Template first = made.values().iterator().next();
    Bin bin = authenticator.bin(first);
    List<String> warnings = new ArrayList<>();
    if (!twins.isEmpty()) {
      String named = twins.stream().limit(MAX_NAMED_TWINS).collect(Collectors.joining(", "));
      int more = twins.size() - MAX_NAMED_TWINS;
      warnings.add(
          "its radio cannot be told from that of "
              + named
              + (more > 0 ? " and " + more + " more" : ""));
    }
    if (!bin.inRange()) {
      warnings.add("its IQ imbalance is outside the quantizer's range, so it is put in an end bin");
    }
    return new Entry(bin.index(), first.frames(), made.keySet(), warnings);
  }

  private void placeAt(long device, String head, Template fresh, Set<String> twins) {
    Template own = fresh;
    for (Owned other : templates.at(head)) {
      if (other.device() == device) {
        continue;
      }
      if (authenticator.confusable(fresh, other.template())) {
        twins.add(other.deviceName());
      }
      own = authenticator.separate(own, other.template());
      Template divided = authenticator.separate(other.template(), fresh);
      if (!divided.equals(other.template())) {
        templates.put(other.device(), head, divided);
      }
    }
    templates.put(device, head, own);
  }
}
