package dev.sojourn.gateway.routing;

import dev.sojourn.gateway.http.Transport;
import dev.sojourn.reports.GatewayReport;
import dev.sojourn.reports.LoadReport;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** Gives every subscriber each load report: one a second, and one at once to wake a function. */
final class Reports {
  private final String gateway;
  private final Transport transport;
  private final Collection<ServedFunction> functions;
  private final List<Consumer<GatewayReport>> subscribers = new CopyOnWriteArrayList<>();
  private final Set<ServedFunction> due = new LinkedHashSet<>();

  /** The collection is a live view. */
  Reports(String gateway, Transport transport, Collection<ServedFunction> functions) {
    this.gateway = gateway;
    this.transport = transport;
    this.functions = functions;
    transport.every(1, this::sendRegular);
  }

  /** May be called from any thread. */
  void subscribe(Consumer<GatewayReport> subscriber) {
    subscribers.add(subscriber);
  }

  void sendEarly(ServedFunction function) {
    if (due.isEmpty()) {
      transport.execute(this::sendDue);
    }
    due.add(function);
  }

  private void sendDue() {
    var loads = new HashMap<String, LoadReport>();
    due.forEach(function -> loads.put(function.name, function.report()));
    due.clear();
    publish(new GatewayReport(gateway, true, loads));
  }

  private void sendRegular() {
    var loads = new HashMap<String, LoadReport>();
    for (ServedFunction function : functions) {
      LoadReport load = function.report();
      if (load.active()) {
        function.queue.probePods();
      }
      if (load.active() || function.queue.owesWordOfItsPods()) {
        loads.put(function.name, load);
      }
    }
    publish(new GatewayReport(gateway, false, loads));
  }

  private void publish(GatewayReport report) {
    subscribers.forEach(subscriber -> subscriber.accept(report));
  }
}
