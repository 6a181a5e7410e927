package dev.sojourn.mlmodels.usage;

/**
 * One measurement of interference.
 *
 * @param node the node without the function
 * @param profile what one pod of the function uses when it is kept busy on an idle node
 * @param cpuLimit the pod's limit in cores, or 0 for none
 * @param speed throughput on this node over throughput on an idle one (thesis, equation 2.1)
 */
public record Row(String workload, NodeLoad node, Usage profile, double cpuLimit, double speed) {
  public Row {
    if (!(speed >= 0 && speed <= 10)) {
      throw new IllegalArgumentException("speed must be a ratio from 0 to 10, but is " + speed);
    }
    if (!(cpuLimit >= 0 && Double.isFinite(cpuLimit))) {
      throw new IllegalArgumentException("cpuLimit must not be negative, but is " + cpuLimit);
    }
  }
}
