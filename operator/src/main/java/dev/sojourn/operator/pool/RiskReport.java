package dev.sojourn.operator.pool;

import dev.sojourn.crds.CapacityPoolStatus;
import dev.sojourn.crds.PoolClaim;
import dev.sojourn.crds.PoolMember;
import dev.sojourn.operator.reconcile.Conditions;
import dev.sojourn.queueing.overbooking.Demand;
import java.util.ArrayList;
import java.util.List;

/** The figures in a pool's status, after a round of admissions. */
final class RiskReport {
  private final List<PoolMember> members = new ArrayList<>();
  private final CapacityPoolStatus.Overbooking overbooking;
  private final double risk;

  RiskReport(Admission admission, double risk, double observedOverflow) {
    this.risk = risk;
    Demand observed = Demand.NONE;
    for (PoolMember member : admission.members.values()) {
      Booking booking = admission.booking(member.uid(), member.claim());
      List<PoolClaim.Bucket> envelope = booking.usage().envelope(risk);
      observed = observed.plus(booking.demandWithin(envelope));
      double spare = Figures.rounded(booking.usage().sparePods(member.claim()));
      members.add(new PoolMember(member.name(), member.uid(), member.claim(), spare, envelope));
    }
    Demand allowed = admission.total();
    double needed = allowed.leastCapacity(risk);
    overbooking =
        new CapacityPoolStatus.Overbooking(
            Figures.rounded(allowed.overflowBound(1)),
            Figures.rounded(observed.overflowBound(1)),
            Figures.rounded(observedOverflow),
            Figures.rounded(needed),
            Figures.rounded(allowed.peak()),
            needed > 0 ? Figures.rounded(allowed.peak() / needed) : 1);
  }

  List<PoolMember> members() {
    return members;
  }

  CapacityPoolStatus.Overbooking overbooking() {
    return overbooking;
  }

  void warn(Conditions conditions) {
    String bound = Figures.text(overbooking.overflowBound());
    if (overbooking.overflowBound() > Figures.rounded(risk)) {
      conditions.add(
          "OverRisk",
          "True",
          "MembersOutgrewThePool",
          "The bound is now "
              + bound
              + ", as members slowed, kept more spare pods, or the pool shrank. None is evicted, and no more are admitted.");
    }
    // Spare pods are refitted from the same overflow, which would soon lift the bound above it.
    if (overbooking.observedOverflow() > Math.min(risk, overbooking.overflowBound())) {
      conditions.add(
          "OverflowAboveBound",
          "True",
          "AssumptionsBroken",
          "The pool overflowed for a share of "
              + Figures.text(overbooking.observedOverflow())
              + " of the last hour, more than admission allowed for. Service times or the members' loads may not be independent.");
    }
  }
}
