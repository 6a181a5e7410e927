package dev.sojourn.operator.reconcile;

import dev.sojourn.crds.PortTable;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.objects.Ownership;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.ConfigMapBuilder;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The port table as the gateways and the next operator read it. Its owner holds a lock. */
final class StoredPorts {
  private static final Logger LOG = LoggerFactory.getLogger(StoredPorts.class);

  private final Api api;
  private final Cache<ConfigMap> watched;
  private final String namespace;
  private PortTable table;

  /** The table as text, which is too costly to make for every comparison. */
  private Map<String, String> data;

  /** Asks the server, as the watch may not have brought the last leader's last write yet. */
  StoredPorts(Api api, Cache<ConfigMap> watched, String namespace) {
    this.api = api;
    this.watched = watched;
    this.namespace = namespace;
    this.table =
        api.fetch(configMap(namespace, Map.of())).map(StoredPorts::read).orElse(PortTable.EMPTY);
    this.data = table.toData();
  }

  /** As last read or written. */
  PortTable table() {
    return table;
  }

  /** Writes only if the server has something else. */
  void write(PortTable wanted) {
    boolean changed = !wanted.equals(table);
    ConfigMap desired = configMap(namespace, changed ? wanted.toData() : data);
    ConfigMap actual = watched.get(Cache.key(desired)).orElse(null);
    if (changed
        || actual == null
        || !actual.getData().entrySet().containsAll(desired.getData().entrySet())) {
      try {
        watched.written(api.apply(desired));
      } catch (KubernetesClientException e) {
        throw ReconcileException.of(ConfigMap.class, e);
      }
      table = wanted;
      data = desired.getData();
    }
  }

  private static PortTable read(ConfigMap stored) {
    try {
      return PortTable.fromData(stored.getData());
    } catch (IllegalArgumentException e) {
      LOG.warn("Rebuilding {} from the Services: {}", Cache.key(stored), e.getMessage());
      return PortTable.EMPTY;
    }
  }

  private static ConfigMap configMap(String namespace, Map<String, String> data) {
    return new ConfigMapBuilder()
        .withNewMetadata()
        .withNamespace(namespace)
        .withName(PortTable.CONFIG_MAP)
        .addToLabels(Ownership.MANAGED)
        .endMetadata()
        .withData(data)
        .build();
  }
}
