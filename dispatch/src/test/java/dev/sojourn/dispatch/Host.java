package dev.sojourn.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.reports.Refusal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A dispatcher whose carrier only writes down what it is told. */
final class Host implements Carrier<String, String> {
  final List<Ticket<String, String>> sent = new ArrayList<>();
  final List<String> routes = new ArrayList<>();
  final Map<String, Refusal> refused = new LinkedHashMap<>();
  final Dispatcher<String, String> dispatcher;

  Host(DispatchSettings settings, String... pods) {
    this(settings, QueueBudget.unlimited());
    for (String pod : pods) {
      addPod(pod, 0);
    }
  }

  Host(DispatchSettings settings, QueueBudget budget) {
    dispatcher = new Dispatcher<>(settings, budget, this, 0);
  }

  Pod<String> addPod(String name, double now) {
    return dispatcher.addPod(name, name, now);
  }

  Ticket<String, String> arrive(String request, double now) {
    return dispatcher.arrive(request, 10, now);
  }

  Ticket<String, String> arriveRows(String request, int rows, double now) {
    return dispatcher.arriveBatchable(request, 10, "key", rows, now);
  }

  Ticket<String, String> last() {
    return sent.get(sent.size() - 1);
  }

  @Override
  public void send(Ticket<String, String> ticket, String pod) {
    sent.add(ticket);
    List<String> members = ticket.batch().stream().map(Ticket::request).toList();
    routes.add((members.isEmpty() ? ticket.request() : String.join("+", members)) + ">" + pod);
  }

  @Override
  public void refuse(Ticket<String, String> ticket, Refusal cause) {
    assertThat(refused.put(ticket.request(), cause)).as("an earlier refusal").isNull();
  }
}
