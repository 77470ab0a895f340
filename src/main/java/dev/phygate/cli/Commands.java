package dev.phygate.cli;

import java.util.List;
import java.util.Locale;
import picocli.CommandLine;

/** The list of commands. Loading only the one that is named keeps start-up short. */
final class Commands {
  private static final List<String> NAMES =
      List.of(
          "demo",
          "init",
          "serve",
          "device",
          "radio",
          "get",
          "inspect",
          "survey",
          "simulate",
          "cert",
          "log",
          "doctor",
          "backup",
          "restore",
          "plan",
          "evaluate");

  private Commands() {}

  static void addTo(CommandLine program, String[] args) {
    boolean named = args.length > 0 && NAMES.contains(args[0]);
    for (String name : named ? List.of(args[0]) : NAMES) {
      String type = name.substring(0, 1).toUpperCase(Locale.ROOT) + name.substring(1) + "Command";
      try {
        program.addSubcommand(Class.forName("dev.phygate.cli." + type));
      } catch (ClassNotFoundException e) {
        throw new IllegalStateException(e);
      }
    }
  }
}
