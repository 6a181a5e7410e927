package dev.sojourn.cli.plan;

import dev.sojourn.cli.input.Seconds;
import dev.sojourn.cli.output.Format;
import dev.sojourn.cli.output.OutputOption;
import dev.sojourn.cli.output.TextTable;
import dev.sojourn.cli.report.Axis;
import dev.sojourn.cli.report.Plot;
import dev.sojourn.cli.report.Report;
import dev.sojourn.cli.report.ReportOption;
import dev.sojourn.cli.trace.TraceFile;
import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.queueing.overbooking.Demand;
import dev.sojourn.queueing.overbooking.Envelope;
import dev.sojourn.queueing.overbooking.TokenBucket;
import dev.sojourn.simulator.arrival.Trace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "overbooking",
    description =
        "Find the slots that rate-limited tenants need at a stated risk of overflow, or the tenants that fit in given slots.",
    footer =
        "  sojourn plan overbooking --bucket 2:5 --service-time 100ms:0.9,1s:0.09,5s:0.01 --slots 200")
final class OverbookingCommand implements Runnable {
  private static final double DEFAULT_TIMEOUT = 30;
  private static final double TRACE_INTERVAL = 0.1;
  private static final int MAX_TRACE_INTERVALS = 200_000;

  /** The bound and the tenant counts are for {@code slots}: those given, or else the least. */
  record Result(
      int slots,
      int leastSlots,
      int slotsWithoutOverbooking,
      double gain,
      double meanBusy,
      double overflowBound,
      int maxTenants,
      int maxTenantsWithoutOverbooking,
      List<TokenBucket> envelope) {}

  @Option(
      names = "--bucket",
      paramLabel = "BURST:RATE",
      description = "Each tenant's token bucket; twice for a dual bucket.")
  private List<String> buckets = new ArrayList<>();

  @Option(
      names = "--trace",
      paramLabel = "FILE",
      description =
          "One tenant's real traffic: the envelope that it kept to counts as further buckets.")
  private @Nullable Path trace;

  @Option(names = "--tenants", paramLabel = "N", description = "Default: 1.")
  private int tenants = 1;

  @Option(
      names = "--service-time",
      required = true,
      paramLabel = "DISTRIBUTION",
      description = "How long a request holds a slot.")
  private Distribution serviceTime = Distribution.fixed(1);

  @Option(
      names = "--timeout",
      paramLabel = "DURATION",
      converter = Seconds.class,
      description =
          "Requests are cut off then (default: the longest service time, or 30s if there is none).")
  private @Nullable Double timeout;

  @Option(
      names = "--risk",
      paramLabel = "SHARE",
      converter = Flags.Share.class,
      description = "The tolerated probability of overflow (default: 0.001); 0 never overbooks.")
  private double risk = 0.001;

  @Option(names = "--slots", paramLabel = "N", description = "The slots that you have.")
  private @Nullable Integer slots;

  @Mixin private OutputOption output = new OutputOption();
  @Mixin private ReportOption report = new ReportOption();

  @Override
  public void run() {
    Flags.refuseIf(tenants < 1, "--tenants must be 1 or more");
    Flags.refuseIf(slots != null && slots < 1, "--slots must be 1 or more");
    Flags.refuseIf(risk == 1, "--risk must be below 1");
    Envelope envelope = envelope();
    Demand tenant = Demand.of(envelope, serviceTime, timeout());
    Demand all = tenant.times(tenants);
    Flags.refuseIf(all.peak() == 0, "the buckets let no request through");
    int least = all.leastSlots(risk);
    int safe = all.leastSlots(0);
    int have = slots == null ? least : slots;
    var result =
        new Result(
            have,
            least,
            safe,
            (double) safe / least,
            all.mean(),
            all.overflowBound(have),
            tenant.mostCopies(have, risk),
            tenant.mostCopies(have, 0),
            envelope.buckets());
    TextTable facts =
        new TextTable()
            .row("Slots needed", least + " at a risk of " + Format.number(risk))
            .row(
                "Without overbooking",
                safe + " (" + Format.number(result.gain()) + " times as many)")
            .row(
                "Mean busy",
                Format.number(result.meanBusy()) + " when every tenant sends all it may")
            .row(
                "Overflow bound",
                Format.number(result.overflowBound()) + " with " + have + " slots")
            .row(
                "Tenants that fit",
                result.maxTenants()
                    + " ("
                    + result.maxTenantsWithoutOverbooking()
                    + " without overbooking)");
    output.print(result, facts);
    report.write(() -> plots(tenant, result).table("Result", facts));
  }

  private double timeout() {
    if (timeout != null) {
      return timeout;
    }
    return Double.isFinite(serviceTime.quantile(1)) ? serviceTime.quantile(1) : DEFAULT_TIMEOUT;
  }

  private Envelope envelope() {
    Flags.refuseIf(buckets.isEmpty() && trace == null, "give --bucket BURST:RATE, or --trace");
    List<TokenBucket> all = new ArrayList<>();
    for (String bucket : buckets) {
      double[] parts = Flags.numbers("--bucket", bucket, ":", "BURST:RATE");
      all.add(new TokenBucket(parts[0], parts[1]));
    }
    if (trace != null) {
      all.addAll(observed(TraceFile.read(trace)).buckets());
    }
    return new Envelope(all);
  }

  private Envelope observed(Trace traffic) {
    int intervals =
        (int) Math.min(MAX_TRACE_INTERVALS, Math.ceil(traffic.duration() / TRACE_INTERVAL));
    double interval = traffic.duration() / intervals;
    double[] counts = new double[intervals];
    Arrays.setAll(
        counts, i -> Math.max(0, interval * traffic.meanRate(i * interval, (i + 1) * interval)));
    return Envelope.observed(counts, interval, risk);
  }

  private Report plots(Demand tenant, Result result) {
    Demand all = tenant.times(tenants);
    double[] capacities =
        Sweep.even(0.9 * all.mean(), all.leastSlots(Math.max(1e-12, risk / 1e4)), 100);
    double[] counts =
        Arrays.stream(Sweep.even(1, 1.25 * result.maxTenants() + 2, 100))
            .map(Math::rint)
            .distinct()
            .toArray();
    return new Report("Overbooking")
        .paragraph(
            "The bound holds for independent service times that follow the given distribution.")
        .plot(
            bound(
                    "By slots, for " + tenants + (tenants == 1 ? " tenant" : " tenants"),
                    "Slots",
                    capacities,
                    all::overflowBound)
                .marker("needed", result.leastSlots()))
        .plot(
            bound(
                    "By tenants, in " + result.slots() + " slots",
                    "Tenants",
                    counts,
                    count -> tenant.times((int) count).overflowBound(result.slots()))
                .marker("most that fit", result.maxTenants()));
  }

  private Plot bound(String title, String axis, double[] settings, DoubleUnaryOperator boundAt) {
    return new Plot(title, Axis.number(axis), Axis.number("Probability").log())
        .line("bound on overflow", settings, Arrays.stream(settings).map(boundAt).toArray())
        .level("risk", risk);
  }
}
