package dev.sojourn.e2e;

import static dev.sojourn.e2e.TestNamespace.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.Pod;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A scheduler of its own, with the chart's configuration, beside an extender that fails. */
class ExtenderFailureIT {
  private static final String DEAD = "touch /tmp/ready";

  /** A stopped server's connections are accepted by the kernel, and never answered. */
  private static final String HUNG =
      "httpd -f -p 127.0.0.1:8090 & until netstat -ltn | grep -q 8090; do sleep 1; done; kill -STOP $!; touch /tmp/ready";

  private static final String SCHEDULER =
      """
      metadata: {name: %s}
      spec:
        serviceAccountName: sojourn-scheduler
        activeDeadlineSeconds: 400
        terminationGracePeriodSeconds: 1
        containers:
          - name: kube-scheduler
            image: %s
            command: [kube-scheduler, --config=/etc/sojourn/scheduler.yaml, --secure-port=0]
            volumeMounts: [{name: configuration, mountPath: /etc/sojourn}]
          - name: extender
            image: localhost/busybox:local
            command: [sh, -c, '%s; sleep 400']
            readinessProbe: {exec: {command: [test, -e, /tmp/ready]}, periodSeconds: 1, timeoutSeconds: 10}
        volumes:
          - name: configuration
            downwardAPI:
              items: [{path: scheduler.yaml, fieldRef: {fieldPath: "metadata.annotations['configuration']"}}]
      """;

  @RegisterExtension final TestNamespace namespace = new TestNamespace();

  @ParameterizedTest
  @ValueSource(strings = {DEAD, HUNG})
  void podsAreBoundWithoutAnAnswerFromTheExtender(String extender) {
    startScheduler(extender);

    namespace.apply(
        """
        apiVersion: v1
        kind: Pod
        metadata: {name: placed}
        spec:
          schedulerName: %s
          containers: [{name: app, image: localhost/busybox:local}]
        """
            .formatted(namespace.name()));

    var pod = namespace.client().pods().inNamespace(namespace.name()).withName("placed");
    eventually("a node").until(() -> pod.get().getSpec().getNodeName() != null);
  }

  private void startScheduler(String extender) {
    var client = namespace.client();
    String shipped =
        client
            .configMaps()
            .inNamespace(Installation.NAMESPACE)
            .withName("sojourn-scheduler")
            .require()
            .getData()
            .get("scheduler.yaml");
    // Ignorable has not always covered the other verbs.
    assertThat(shipped)
        .contains("prioritizeVerb")
        .doesNotContain("bindVerb", "filterVerb", "preemptVerb");
    String image =
        new Installation(namespace)
            .pods("scheduler")
            .get(0)
            .getSpec()
            .getContainers()
            .get(0)
            .getImage();
    Pod scheduler =
        client
            .getKubernetesSerialization()
            .unmarshal(SCHEDULER.formatted(namespace.name(), image, extender), Pod.class);
    String renamed =
        shipped
            .replace("sojourn-scheduler", namespace.name())
            .replace("leaderElect: true", "leaderElect: false");
    scheduler.getMetadata().getAnnotations().put("configuration", renamed);
    var resource = client.pods().inNamespace(Installation.NAMESPACE).resource(scheduler);
    resource.create();
    namespace.closeAfterTest((AutoCloseable) resource::delete);
    eventually("the scheduler").until(resource::isReady);
  }
}
