package dev.sojourn.dispatch.lease;

import static java.util.Objects.requireNonNull;

import dev.sojourn.dispatch.Carrier;
import dev.sojourn.dispatch.DispatchSettings;
import dev.sojourn.dispatch.Dispatcher;
import dev.sojourn.dispatch.Ticket;
import dev.sojourn.dispatch.limits.QueueBudget;
import dev.sojourn.dispatch.pods.Pod;
import dev.sojourn.reports.Answer;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Refusal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * Gateways "a", "b" and "c" with one function, on a simulated clock and a network that can fail.
 * "a" is the home at first.
 */
final class Fleet {
  static final double STEP = 0.001;
  private static final double SILENCE = 3;

  private record Event(double at, long order, Runnable task) {}

  /** A note and what a gateway holds, as they go over the wire. */
  private record Word(long sequence, LeaseNote note, Map<String, Integer> held, boolean isHome) {}

  final Map<String, Node> nodes = new TreeMap<>();
  final List<Double> sentAt = new ArrayList<>();

  /** Messages from the first gateway to the second, as "ab", are lost. */
  final Set<String> cuts = new HashSet<>();

  double now;
  double longestDelay = 0.002;
  double loss;
  ToDoubleFunction<String> serviceTime = pod -> 0.01;
  Set<String> failing = Set.of();
  int mostAtAPod;
  private final Map<String, Integer> atPod = new HashMap<>();
  private final PriorityQueue<Event> events =
      new PriorityQueue<>(Comparator.comparingDouble(Event::at).thenComparingLong(Event::order));
  private final Random random;
  private long order;

  Fleet(long seed, DispatchSettings settings, int pods) {
    random = new Random(seed);
    for (String name : List.of("a", "b", "c")) {
      nodes.put(name, new Node(name, settings, pods));
    }
  }

  Node node(String name) {
    return requireNonNull(nodes.get(name));
  }

  void rates(double a, double b, double c) {
    node("a").rate = a;
    node("b").rate = b;
    node("c").rate = c;
  }

  /** Its requests stay at their pods. */
  void crash(String name) {
    nodes.remove(name);
  }

  /**
   * As the gateways' agreement has it: the next home begins when it has heard the last give way, or
   * not at all for long.
   */
  void moveHome(String name) {
    nodes.values().forEach(node -> node.chosenHome = name);
  }

  void run(double seconds) {
    for (double end = now + seconds; now < end; ) {
      now += STEP;
      nodes.values().forEach(node -> node.leasing.tick(now));
      while (!events.isEmpty() && events.element().at <= now) {
        events.remove().task.run();
      }
      nodes.values().forEach(Node::step);
    }
  }

  private void after(double seconds, Runnable task) {
    events.add(new Event(now + seconds, order++, task));
  }

  private void transmit(Node from, Node to, Runnable delivery) {
    if (!cuts.contains(from.name + to.name) && random.nextDouble() >= loss) {
      after(
          longestDelay * random.nextDouble(),
          () -> {
            if (nodes.containsKey(to.name)) {
              delivery.run();
            }
          });
    }
  }

  final class Node implements Carrier<String, String> {
    final String name;
    final Dispatcher<String, String> dispatcher;
    final Leasing leasing;
    final List<LoadReport> reports = new ArrayList<>();
    double rate;
    int servedHere;
    int relayed;
    int refused;
    private final Map<String, Word> words = new HashMap<>();
    private final Map<String, Double> heardAt = new HashMap<>();
    private final Map<String, Double> confirmedAt = new HashMap<>();
    private final List<Ticket<String, String>> tickets = new ArrayList<>();
    private String chosenHome = "a";
    private long sequence;
    private long announced;
    private long entered;
    private double nextCall = random.nextDouble() / 2;
    private double nextReport = 1 + random.nextDouble();

    Node(String name, DispatchSettings settings, int pods) {
      this.name = name;
      this.dispatcher = new Dispatcher<>(settings, QueueBudget.unlimited(), this, 0);
      this.leasing = new Leasing(name, dispatcher, settings, 0.05, random.nextLong());
      IntStream.range(0, pods).forEach(i -> dispatcher.addPod("pod-" + i, "pod-" + i, 0));
      update();
    }

    private void step() {
      dispatcher.tick(now);
      passOnWaiting();
      // Poisson arrivals: the gaps that fit into one step.
      for (double left = rate * STEP - random.nextExponential();
          left > 0;
          left -= random.nextExponential()) {
        enter();
      }
      if (now >= nextReport) {
        nextReport++;
        reports.add(leasing.review(dispatcher.report(now), entered, now));
        entered = 0;
      }
      if (now >= nextCall || leasing.serial() != announced) {
        nextCall = now + 0.5;
        announced = leasing.serial();
        update();
        nodes.values().stream().filter(other -> !other.equals(this)).forEach(this::call);
      }
    }

    private void passOnWaiting() {
      tickets.removeIf(ticket -> ticket.ended() || ticket.pod() != null);
      Node home = nodes.get(chosenHome);
      if (!leasing.isHome() && !leasing.isLessee() && home != null && home.leasing.isHome()) {
        for (Ticket<String, String> ticket : tickets) {
          dispatcher.withdraw(ticket, now);
          home.dispatcher.arrive("", 0, now);
        }
      }
    }

    private void enter() {
      entered++;
      Node home = nodes.get(chosenHome);
      if (leasing.mayServe(now)) {
        servedHere++;
        tickets.add(dispatcher.arrive("", 0, now));
      } else if (home != null && home.leasing.isHome()) {
        relayed++;
        home.dispatcher.arrive("", 0, now);
      }
    }

    private void call(Node other) {
      double sent = now;
      Word word = word();
      transmit(
          this,
          other,
          () -> {
            other.hear(name, word);
            Word answer = other.word();
            transmit(
                other,
                this,
                () -> {
                  hear(other.name, answer);
                  confirmedAt.merge(other.name, sent, Math::max);
                  update();
                });
          });
    }

    private Word word() {
      return new Word(
          ++sequence, leasing.note(now), leasing.heldAwayFromHome().slots(), leasing.isHome());
    }

    private void hear(String from, Word word) {
      words.merge(from, word, (old, news) -> news.sequence > old.sequence ? news : old);
      heardAt.put(from, now);
      update();
    }

    private void update() {
      words.keySet().removeIf(other -> now - heardAt.getOrDefault(other, now) > SILENCE);
      var notes = new HashMap<String, LeaseNote>();
      var held = new HashMap<String, Integer>();
      words.forEach(
          (other, word) -> {
            notes.put(other, word.note);
            if (word.note.holding().holdsNothing()) {
              word.held.forEach((pod, slots) -> held.merge(pod, slots, Integer::sum));
            }
          });
      notes.values().removeIf(LeaseNote.BLANK::equals);
      boolean unsettled = chosenHome.equals(name) && words.values().stream().anyMatch(Word::isHome);
      boolean home = chosenHome.equals(name) && !unsettled;
      if (home) {
        hold(pod -> Math.max(held.getOrDefault(pod.name(), 0), pod.slots() - pod.ownSlots()));
      }
      leasing.update(
          new PeerView(
              unsettled ? null : chosenHome, confirmedAt.getOrDefault(chosenHome, -SILENCE), notes),
          now);
      hold(pod -> home ? held.getOrDefault(pod.name(), 0) : 0);
    }

    private void hold(ToIntFunction<Pod<String>> slots) {
      dispatcher
          .pods()
          .forEach(pod -> dispatcher.holdElsewhere(pod, slots.applyAsInt(pod), 0, now));
    }

    LoadReport lastReport() {
      return reports.get(reports.size() - 1);
    }

    @Override
    public void send(Ticket<String, String> ticket, String pod) {
      sentAt.add(now);
      mostAtAPod = Math.max(mostAtAPod, atPod.merge(pod, 1, Integer::sum));
      after(
          serviceTime.applyAsDouble(pod) * (0.5 + random.nextDouble()),
          () -> {
            atPod.merge(pod, -1, Integer::sum);
            if (nodes.containsKey(name)) {
              dispatcher.complete(ticket, failing.contains(pod) ? Answer.ERROR : Answer.OK, now);
              nextCall = leasing.isHome() || leasing.isLessee() ? nextCall : now;
            }
          });
    }

    @Override
    public void refuse(Ticket<String, String> ticket, Refusal cause) {
      refused++;
    }
  }
}
