package dev.sojourn.simulator.cluster;

import org.HdrHistogram.Histogram;

/**
 * Counts what becomes of each request, in the SLO window in which it arrived. This is the callers'
 * own account, and owes nothing to what a platform reports. A good answer or a caller's error is
 * judged by its latency, an event stream by its first byte; a failure, a refusal and an answer that
 * breaks off are misses.
 */
final class RequestLog {
  private static final double MICROSECONDS = 1e6;

  private final Scenario scenario;
  private final long[] arrivals;
  private final long[] misses;
  private final long[] onTime;
  private final Histogram latencies = new Histogram(3);
  private double latencySum;
  private long coldStarts;
  private long served;
  private long calls;
  private long answered;
  private long allArrivals;
  private long allJudged;
  private long allEnded;
  private long allMisses;

  RequestLog(Scenario scenario) {
    this.scenario = scenario;
    int windows = (int) Math.ceil(scenario.measuredSeconds() / Objective.WINDOW);
    arrivals = new long[windows];
    misses = new long[windows];
    onTime = new long[windows];
  }

  void arrived(Request request) {
    allArrivals++;
    if (counts(request)) {
      arrivals[window(request.arrival())]++;
    }
  }

  void sent(Request request, Pod pod) {
    for (int i = 0; i < request.size(); i++) {
      request.caller(i).sentTo = pod.id();
    }
  }

  void failed(Request request) {
    for (int i = 0; i < request.size(); i++) {
      Request caller = request.caller(i);
      if (!caller.ended) {
        if (caller.met) {
          withdrawSuccess(caller);
        } else if (!caller.judged) {
          judge(caller, false);
        }
        answered -= caller.answered && counts(caller) ? 1 : 0;
        end(caller);
      }
    }
  }

  void firstByte(Request request, Pod pod, double now) {
    for (int i = 0; i < request.size(); i++) {
      judgeLatency(request.caller(i), pod, now);
    }
  }

  void answered(Request request, Pod pod, double now) {
    if (request.status.isFailure()) {
      failed(request);
      return;
    }
    if (counts(request)) {
      calls++;
      served += request.size();
    }
    for (int i = 0; i < request.size(); i++) {
      judgeLatency(request.caller(i), pod, now);
      end(request.caller(i));
    }
  }

  /** Passes over a caller who has had a verdict: one of a batch may have timed out already. */
  private void judgeLatency(Request caller, Pod pod, double now) {
    if (caller.judged) {
      return;
    }
    double latency = Math.max(0, now - caller.uploadedAt());
    double objective = scenario.objectiveOf(caller.kind()).latency();
    caller.answered = latency <= scenario.limits().timeout();
    judge(caller, caller.answered && latency <= objective + Score.ROUNDING);
    if (counts(caller)) {
      answered += caller.answered ? 1 : 0;
      coldStarts += pod.readyAt >= caller.arrival() ? 1 : 0;
      latencies.recordValue((long) (latency * MICROSECONDS));
      latencySum += latency;
    }
  }

  private void judge(Request caller, boolean met) {
    caller.judged = true;
    caller.met = met;
    allJudged++;
    allMisses += met ? 0 : 1;
    if (counts(caller)) {
      (met ? onTime : misses)[window(caller.arrival())]++;
    }
  }

  /** A stream whose first byte was on time has broken off. */
  private void withdrawSuccess(Request caller) {
    if (counts(caller)) {
      onTime[window(caller.arrival())]--;
    }
    judge(caller, false);
  }

  private void end(Request caller) {
    allEnded += caller.ended ? 0 : 1;
    caller.ended = true;
  }

  /** Verdicts so far. A stream that began on time and then broke off has had two. */
  long allJudged() {
    return allJudged;
  }

  long allArrivals() {
    return allArrivals;
  }

  long allEnded() {
    return allEnded;
  }

  long allMisses() {
    return allMisses;
  }

  /** The score at the end, when a request that is still open has missed. */
  Score score(double meanReplicas) {
    int used = 0;
    int met = 0;
    for (int window = 0; window < arrivals.length; window++) {
      if (arrivals[window] > 0) {
        used++;
        met += isMet(window, arrivals[window] - onTime[window]) ? 1 : 0;
      }
    }
    double missRatio = share(sum(arrivals) - sum(onTime));
    return new Score(meanReplicas, missRatio, used == 0 ? 1 : (double) met / used);
  }

  /** The score that would result if nothing more went wrong after {@code now}. */
  Score bestCase(double meanReplicas, double now) {
    double expected = scenario.expectedAfter(Math.max(now, scenario.warmUp()));
    // A generous count of the requests to come keeps the ratio a lower bound.
    double requests = sum(arrivals) + 1.05 * expected + 6 * Math.sqrt(expected) + 1;
    int failed = 0;
    for (int window = 0; window < window(now); window++) {
      failed += isMet(window, misses[window]) ? 0 : 1;
    }
    return new Score(meanReplicas, sum(misses) / requests, 1 - (double) failed / arrivals.length);
  }

  Outcome.Requests summary() {
    return new Outcome.Requests(
        sum(arrivals),
        share(sum(arrivals) - answered),
        share(coldStarts),
        calls == 0 ? 1 : (double) served / calls,
        latencySum / Math.max(1, latencies.getTotalCount()),
        latencies.getValueAtPercentile(50) / MICROSECONDS,
        latencies.getValueAtPercentile(95) / MICROSECONDS,
        latencies.getValueAtPercentile(99) / MICROSECONDS);
  }

  private boolean isMet(int window, long missed) {
    return missed <= scenario.objective().errorBudget() * arrivals[window] + Score.ROUNDING;
  }

  private boolean counts(Request request) {
    return request.arrival() >= scenario.warmUp();
  }

  private int window(double time) {
    return Math.min(arrivals.length - 1, (int) ((time - scenario.warmUp()) / Objective.WINDOW));
  }

  private double share(long count) {
    return (double) count / Math.max(1, sum(arrivals));
  }

  private static long sum(long[] counts) {
    long sum = 0;
    for (long count : counts) {
      sum += count;
    }
    return sum;
  }
}
