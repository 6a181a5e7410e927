package dev.sojourn.extender.host;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What can be read only with the node's /sys and its processes in view.
 *
 * @param node the group that holds all of the node's processes
 * @param process a process in the node's own network namespace
 */
public record HostAccess(Path sys, Cgroup node, long process) {
  /** Both drivers' names: {@code pod<uid>}, and systemd's {@code ...-pod<u_i_d>.slice}. */
  private static final Pattern POD = Pattern.compile("(?:.*-)?pod([0-9a-f_-]+)(?:\\.slice)?");

  private static final Pattern ABOVE_PODS = Pattern.compile("kube.*|burstable|besteffort");

  /** The group of each pod, by the pod's UID. */
  Map<String, Cgroup> pods() {
    Map<String, Cgroup> pods = new HashMap<>();
    collectPods(node, pods);
    return pods;
  }

  private static void collectPods(Cgroup parent, Map<String, Cgroup> pods) {
    for (String name : parent.childNames()) {
      Matcher pod = POD.matcher(name);
      if (pod.matches()) {
        pods.put(pod.group(1).replace('_', '-'), parent.child(name));
      } else if (ABOVE_PODS.matcher(name).matches()) {
        collectPods(parent.child(name), pods);
      }
    }
  }
}
