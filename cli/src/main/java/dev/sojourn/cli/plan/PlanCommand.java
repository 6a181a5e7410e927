package dev.sojourn.cli.plan;

import picocli.CommandLine.Command;

/** Groups the planning commands. None needs a cluster. */
@Command(
    name = "plan",
    description = "Compute a setting, or what it will do, from a queueing model.",
    footer = "  sojourn plan replicas --rate 100 --service-time lognormal:100ms,0.5 --slo 300ms@95",
    subcommands = {
      ReplicasCommand.class,
      WarmPoolCommand.class,
      CpuCommand.class,
      OverbookingCommand.class,
      BidCommand.class,
      SpillOverCommand.class
    })
public final class PlanCommand {}
