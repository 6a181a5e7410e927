package dev.sojourn.cli.run;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.ServingPort;
import dev.sojourn.examples.Thumbnails;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.PodSpec;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** How the serving container of a pod template runs as a process on this machine. */
final class PodCommand {
  private static final Pattern REFERENCE = Pattern.compile("\\$\\$|\\$\\(([^)]+)\\)");

  private final PodSpec pod;
  private final Container container;
  private final Path folder;

  /** The command runs in {@code folder}, unless its {@code workingDir} exists here. */
  PodCommand(FunctionService function, Path folder) {
    pod = function.getSpec().podTemplate().getSpec();
    container = pod.getContainers().get(ServingPort.of(pod).container());
    if (requireNonNullElse(container.getCommand(), List.of()).isEmpty()) {
      throw new BadInputException(
          function.getMetadata().getName()
              + ": the container has no command. A local run pulls no image, so give a command"
              + " that works on this machine and listens on the port in PORT");
    }
    Path working = folder.resolve(requireNonNullElse(container.getWorkingDir(), ""));
    this.folder = Files.isDirectory(working) ? working : folder;
  }

  ProcessBuilder process(String podName, int port) {
    ProcessBuilder process =
        new ProcessBuilder().directory(folder.toFile()).redirectErrorStream(true);
    Map<String, String> environment = process.environment();
    Map<String, String> ours =
        Map.of(
            "PORT",
            "" + port,
            "HOST",
            "127.0.0.1",
            "HOSTNAME",
            podName,
            "SOJOURN_SAMPLES",
            samples());
    environment.putAll(ours);
    for (EnvVar variable : variables()) {
      if (variable.getValueFrom() == null && !ours.containsKey(variable.getName())) {
        environment.put(
            variable.getName(), expand(requireNonNullElse(variable.getValue(), ""), environment));
      }
    }
    List<String> arguments = requireNonNullElse(container.getArgs(), List.of());
    return process.command(
        Stream.concat(container.getCommand().stream(), arguments.stream())
            .map(word -> expand(word, environment))
            .toList());
  }

  Readiness readiness() {
    return Readiness.of(container);
  }

  double gracePeriod() {
    return requireNonNullElse(pod.getTerminationGracePeriodSeconds(), 30L).doubleValue();
  }

  /** What the template asks for that needs a cluster. */
  List<String> leftOut() {
    List<String> parts = new ArrayList<>();
    Stream.concat(
            requireNonNullElse(pod.getInitContainers(), List.<Container>of()).stream(),
            pod.getContainers().stream())
        .filter(other -> !other.equals(container))
        .forEach(other -> parts.add("container " + other.getName()));
    variables().stream()
        .filter(
            variable ->
                variable.getValueFrom() != null && System.getenv(variable.getName()) == null)
        .forEach(
            variable -> parts.add("variable " + variable.getName() + " (export it to set it)"));
    if (!requireNonNullElse(container.getEnvFrom(), List.of()).isEmpty()) {
      parts.add("envFrom");
    }
    if (!requireNonNullElse(container.getVolumeMounts(), List.of()).isEmpty()) {
      parts.add("volume mounts");
    }
    return parts;
  }

  private List<EnvVar> variables() {
    return requireNonNullElse(container.getEnv(), List.<EnvVar>of()).stream()
        .filter(variable -> variable.getName() != null)
        .toList();
  }

  /**
   * As Kubernetes does: {@code $(NAME)} is replaced if it is defined, and {@code $$} is a dollar.
   */
  private static String expand(String text, Map<String, String> environment) {
    return REFERENCE
        .matcher(text)
        .replaceAll(
            match ->
                Matcher.quoteReplacement(
                    match.group(1) == null
                        ? "$"
                        : environment.getOrDefault(match.group(1), match.group())));
  }

  /** The class path of the sample function. */
  private static String samples() {
    return Path.of(
            URI.create(
                Thumbnails.class.getProtectionDomain().getCodeSource().getLocation().toString()))
        .toString();
  }
}
