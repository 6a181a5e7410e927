package dev.sojourn.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.dispatch.limits.QueueBudget;
import dev.sojourn.dispatch.pods.Pod;
import dev.sojourn.reports.Refusal;
import dev.sojourn.reports.RequestRecord;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A dispatcher whose carrier only writes down what it is told. */
final class Host implements Carrier<String, String> {
  final List<Ticket<String, String>> sent = new ArrayList<>();
  final List<String> routes = new ArrayList<>();
  final Map<String, Refusal> refused = new LinkedHashMap<>();
  final List<RequestRecord> records = new ArrayList<>();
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

  /** The pod answers the request with the first byte of a stream. */
  Ticket<String, String> stream(Ticket<String, String> ticket, double now) {
    dispatcher.respond(ticket, true, now);
    dispatcher.firstByte(ticket, now);
    return ticket;
  }

  @Override
  public void ended(Ticket<String, String> ticket, RequestRecord record) {
    records.add(record);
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
