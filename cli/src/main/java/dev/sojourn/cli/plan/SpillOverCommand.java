package dev.sojourn.cli.plan;

import dev.sojourn.cli.input.Converters;
import dev.sojourn.cli.output.Format;
import dev.sojourn.cli.output.OutputOption;
import dev.sojourn.cli.output.TextTable;
import dev.sojourn.cli.report.Axis;
import dev.sojourn.cli.report.Plot;
import dev.sojourn.cli.report.Report;
import dev.sojourn.cli.report.ReportOption;
import dev.sojourn.queueing.spillover.Equilibrium;
import dev.sojourn.queueing.spillover.LoadRange;
import dev.sojourn.queueing.spillover.SpillOver;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "spillover",
    description =
        "Find out whether zones that take each other's overflow can lock into congestion, and the reserve that prevents it.",
    footer = "  sojourn plan spillover --slots 50 --load 0.8 --penalty 0.5 --peers 20")
final class SpillOverCommand implements Runnable {
  record Result(
      List<Equilibrium> equilibria,
      @Nullable LoadRange bistableLoads,
      int recommendedReserve,
      double rejectionWithRecommendedReserve,
      double rejectionWithoutSharing) {}

  static final class Peers implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      return Converters.explaining(Peers::parse, text);
    }

    private static int parse(String text) {
      if (text.matches("(?i)all|unlimited|inf(inity)?")) {
        return SpillOver.UNLIMITED_PEERS;
      }
      Flags.refuseIf(!text.matches("\\d{1,9}"), "'" + text + "' is neither a count nor 'all'");
      return Integer.parseInt(text);
    }
  }

  @Option(
      names = "--slots",
      required = true,
      paramLabel = "N",
      description = "Requests that one zone holds at once.")
  private int slots;

  @Option(
      names = "--load",
      required = true,
      paramLabel = "N",
      converter = Flags.Positive.class,
      description = "A zone's own load for each slot: 0.8 keeps 80%% of them busy.")
  private double load;

  @Option(
      names = "--penalty",
      required = true,
      paramLabel = "N",
      description = "How much longer a spilled request holds a slot: 0.5 for half as long again.")
  private double penalty;

  @Option(
      names = "--peers",
      paramLabel = "N|all",
      converter = Peers.class,
      description = "The other zones that a request may try (default: all, without limit).")
  private int peers = SpillOver.UNLIMITED_PEERS;

  @Option(
      names = "--reserve",
      paramLabel = "N",
      description = "Slots that a zone keeps for its own requests (default: 0).")
  private int reserve;

  @Mixin private OutputOption output = new OutputOption();
  @Mixin private ReportOption report = new ReportOption();

  @Override
  public void run() {
    var model = new SpillOver(slots, penalty, peers, reserve);
    List<Equilibrium> equilibria = model.equilibria(load);
    SpillOver guarded = model.withReserve(model.recommendedReserve(load));
    var result =
        new Result(
            equilibria,
            model.bistableRange().orElse(null),
            guarded.reserve(),
            guarded.equilibria(load).get(0).rejection(),
            new SpillOver(slots, penalty, 0, 0).equilibria(load).get(0).rejection());
    var table = new TextTable("Equilibrium", "Zone full", "Rejected");
    equilibria.forEach(
        state ->
            table.row(
                state.stable() ? "stable" : "unstable",
                percent(state.busy()),
                percent(state.rejection())));
    TextTable facts = facts(result);
    output.print(result, table + "\n" + facts);
    report.write(
        () -> plots(model, guarded).table("Equilibria at this load", table).table("Advice", facts));
  }

  private TextTable facts(Result result) {
    LoadRange range = result.bistableLoads();
    String bistable = "none";
    if (range != null) {
      bistable = Format.number(range.from()) + " to " + Format.number(range.to());
      bistable += range.contains(load) ? ": a surge can leave this load congested for good" : "";
    }
    return new TextTable()
        .row("Bistable loads", bistable)
        .row("Recommended reserve", result.recommendedReserve())
        .row("Rejected with it", percent(result.rejectionWithRecommendedReserve()))
        .row("Rejected without sharing", percent(result.rejectionWithoutSharing()));
  }

  /** The model gives chances as small as 1e-200, which mean nothing. */
  private static String percent(double chance) {
    return Format.percent(chance < 1e-6 ? 0 : chance);
  }

  private Report plots(SpillOver model, SpillOver guarded) {
    double[] loads =
        Sweep.even(Math.min(0.9 * load, 0.8 / (1 + penalty)), Math.max(1.1 * load, 1.05), 120);
    List<List<Equilibrium>> given = Arrays.stream(loads).mapToObj(model::equilibria).toList();
    List<List<Equilibrium>> advised = Arrays.stream(loads).mapToObj(guarded::equilibria).toList();
    return new Report("Spill-over between zones of " + slots + " slots")
        .paragraph(
            "Where the curves for a rising and a falling load part, the state depends on what came before.")
        .plot(hysteresis("Zone full", loads, given, advised, Equilibrium::busy))
        .plot(hysteresis("Rejected", loads, given, advised, Equilibrium::rejection));
  }

  private Plot hysteresis(
      String title,
      double[] loads,
      List<List<Equilibrium>> given,
      List<List<Equilibrium>> advised,
      ToDoubleFunction<Equilibrium> value) {
    return new Plot(title, Axis.number("Load for each slot"), Axis.ratio(title))
        .line(
            "load rising", loads, Sweep.column(given, states -> value.applyAsDouble(states.get(0))))
        .line(
            "load falling",
            loads,
            Sweep.column(given, states -> value.applyAsDouble(states.get(states.size() - 1))))
        .dashed(
            "unstable",
            loads,
            Sweep.column(
                given,
                states -> states.size() > 1 ? value.applyAsDouble(states.get(1)) : Double.NaN))
        .line(
            "recommended reserve",
            loads,
            Sweep.column(advised, states -> value.applyAsDouble(states.get(0))))
        .marker("load", load);
  }
}
