package dev.phygate.gateway.fleet;

import dev.phygate.store.StoredDevice;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;

/** What importing a sheet would do to a site, and every reason why it cannot. */
public final class ImportPlan {
  /** An import is one transaction, during which a running gateway waits for the store. */
  static final int MAX_CHANGES = 10_000;

  /** What becomes of a row. */
  public enum Action {
    ADDED,
    UPDATED,
    UNCHANGED,
    /** It is revoked and the site never had it, so it gets no code. */
    SKIPPED
  }

  record Step(Action action, Wish wish, boolean changesNote, boolean changesShadow) {
    Step(Action action, Wish wish) {
      this(action, wish, false, false);
    }

    boolean writes() {
      return action == Action.ADDED || action == Action.UPDATED;
    }
  }

  private final boolean mayUpdate;
  private final Map<String, StoredDevice> byName = new HashMap<>();
  private final Map<String, String> spellings = new HashMap<>();
  private final Map<String, Integer> firstLines = new HashMap<>();
  private final List<Step> steps = new ArrayList<>();
  private final List<Fault> faults;

  /** {@code mayUpdate} lets rows change the note and shadow mode of devices that exist. */
  public ImportPlan(Sheet sheet, List<StoredDevice> existing, boolean mayUpdate) {
    this.mayUpdate = mayUpdate;
    this.faults = new ArrayList<>(sheet.faults());
    for (StoredDevice device : existing) {
      byName.put(device.name(), device);
      spellings.put(device.name().toLowerCase(Locale.ROOT), device.name());
    }
    int changes = 0;
    for (Sheet.Row row : sheet.rows()) {
      Consumer<String> fault = message -> faults.add(new Fault(row.line(), message));
      Step step = plan(row, fault);
      steps.add(step);
      if (step.writes() && ++changes == MAX_CHANGES + 1) {
        fault.accept(
            "an import adds or changes at most " + MAX_CHANGES + " devices: split the file");
      }
    }
    faults.sort(Comparator.comparingInt(Fault::line));
  }

  private Step plan(Sheet.Row row, Consumer<String> fault) {
    String cell = row.cell(Column.NAME);
    Wish wish = Wish.of(byName.containsKey(cell) ? cell : Wish.unpadded(cell), row, fault);
    if (wish.name().isEmpty()) {
      return new Step(Action.SKIPPED, wish);
    }
    Integer first = firstLines.putIfAbsent(wish.name(), row.line());
    if (first != null) {
      fault.accept(wish.name() + " is also on line " + first);
      return new Step(Action.SKIPPED, wish);
    }
    StoredDevice device = byName.get(wish.name());
    return device == null ? planNew(wish, fault) : planExisting(wish, device, fault);
  }

  private Step planNew(Wish wish, Consumer<String> fault) {
    if (wish.revoked().orElse(false)) {
      return new Step(Action.SKIPPED, wish);
    }
    if (wish.passive().orElse(false)) {
      fault.accept(
          wish.name()
              + " is passive or has a mac, and so needs recordings: first use 'device add --mac"
              + " --from', or set its kind to keyed");
    }
    String twin = spellings.get(wish.name().toLowerCase(Locale.ROOT));
    if (twin != null) {
      fault.accept(wish.name() + " differs only in letter case from the device " + twin);
    }
    return new Step(Action.ADDED, wish);
  }

  private Step planExisting(Wish wish, StoredDevice device, Consumer<String> fault) {
    String name = device.name();
    if (wish.revoked().orElse(false) != device.revoked()) {
      fault.accept(
          device.revoked()
              ? name + " was revoked, and its name is never used again"
              : name + " is not revoked, and an import revokes nothing: use 'device revoke'");
    }
    if (wish.custody().orElse(device.custody()) != device.custody()
        || wish.passive().orElse(device.isPassive()) != device.isPassive()) {
      fault.accept(name + " exists with another custody or kind, and those cannot change");
    }
    String note = SheetText.withLineFeeds(device.note());
    boolean changesNote = !wish.note().orElse(note).equals(note);
    boolean changesShadow = wish.shadow().orElse(device.shadow()) != device.shadow();
    if (!changesNote && !changesShadow) {
      return new Step(Action.UNCHANGED, wish);
    }
    if (changesShadow && (device.isPassive() || device.revoked())) {
      fault.accept(name + " is passive or revoked, so shadow mode does not apply to it");
    } else if (!mayUpdate) {
      String what = changesShadow ? "shadow setting" : "note";
      fault.accept(name + " exists with another " + what + ": give --update to change it");
    }
    return new Step(Action.UPDATED, wish, changesNote, changesShadow);
  }

  /** In the order of the file. */
  public List<Fault> faults() {
    return faults;
  }

  List<Step> steps() {
    return steps;
  }
}
