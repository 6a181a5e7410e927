package dev.sojourn.simulator.sharing;

import dev.sojourn.queueing.bidding.Bids;
import dev.sojourn.queueing.bidding.FinishedJob;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.random.RandomGenerator;

/**
 * Ghit and Tantawi's system: 12 slots go to the highest bids, a job asks for 1 to 5 and may run on
 * fewer, and a pre-empted job resumes. Service times are Gamma with mean 1 s and variance 0.5.
 */
public final class SpotMarket {
  /** The paper's arrival rate in jobs a second, which is a load of 0.8. */
  public static final double PAPER_RATE = 3.2;

  private static final int SLOTS = 12;
  private static final int MOST_WORKERS = 5;

  private static final class Job {
    final double bid;
    final double arrival;
    final int wanted;
    double work;
    int workers;

    Job(double bid, double arrival, int wanted, double serviceTime) {
      this.bid = bid;
      this.arrival = arrival;
      this.wanted = wanted;
      this.work = wanted * serviceTime;
    }
  }

  private final TreeSet<Job> jobs =
      new TreeSet<>(
          Comparator.<Job>comparingDouble(job -> -job.bid).thenComparingDouble(job -> job.arrival));
  private final double[] bidsByRank = new double[1001];
  private final RandomGenerator random;
  private double now;

  public SpotMarket(Bids bids, RandomGenerator random) {
    this.random = random;
    for (int i = 0; i < bidsByRank.length; i++) {
      bidsByRank[i] = bids.bidAt(i / (bidsByRank.length - 1.0));
    }
  }

  /** Runs on from where the last call ended, and returns the jobs in the order that they finish. */
  public List<FinishedJob> run(double rate, double seconds) {
    List<FinishedJob> finished = new ArrayList<>();
    double end = now + seconds;
    while (now < end) {
      List<Job> running = allocate();
      double untilArrival = random.nextExponential() / rate;
      double step = untilArrival;
      for (Job job : running) {
        step = Math.min(step, job.work / job.workers);
      }
      now += step;
      for (Job job : running) {
        job.work -= step * job.workers;
        if (job.work < 1e-9) {
          jobs.remove(job);
          finished.add(new FinishedJob(job.bid, now - job.arrival));
        }
      }
      if (step == untilArrival) {
        double serviceTime = (random.nextExponential() + random.nextExponential()) / 2;
        jobs.add(new Job(nextBid(), now, 1 + random.nextInt(MOST_WORKERS), serviceTime));
      }
    }
    return finished;
  }

  private List<Job> allocate() {
    List<Job> running = new ArrayList<>();
    int free = SLOTS;
    for (var waiting = jobs.iterator(); free > 0 && waiting.hasNext(); ) {
      Job job = waiting.next();
      job.workers = Math.min(free, job.wanted);
      free -= job.workers;
      running.add(job);
    }
    return running;
  }

  private double nextBid() {
    double position = random.nextDouble() * (bidsByRank.length - 1);
    int below = (int) position;
    return bidsByRank[below] + (position - below) * (bidsByRank[below + 1] - bidsByRank[below]);
  }
}
