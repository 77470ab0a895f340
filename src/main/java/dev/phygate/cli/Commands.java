package dev.phygate.cli;

import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The list of commands. Setting up only the one that is named keeps start-up short. */
final class Commands {
  private static final List<Class<?>> ALL =
      List.of(
          DemoCommand.class,
          InitCommand.class,
          ServeCommand.class,
          DeviceCommand.class,
          RadioCommand.class,
          GetCommand.class,
          InspectCommand.class,
          SurveyCommand.class,
          SimulateCommand.class,
          CertCommand.class,
          LogCommand.class,
          DoctorCommand.class,
          BackupCommand.class,
          RestoreCommand.class,
          PlanCommand.class,
          EvaluateCommand.class);

  private Commands() {}

  static void addTo(CommandLine program, String[] args) {
    List<Class<?>> named =
        ALL.stream()
            .filter(
                type -> args.length > 0 && type.getAnnotation(Command.class).name().equals(args[0]))
            .toList();
    (named.isEmpty() ? ALL : named).forEach(program::addSubcommand);
  }
}
