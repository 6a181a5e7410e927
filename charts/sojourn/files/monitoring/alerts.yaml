groups:
  - name: sojourn
    rules:
      # 1 spends the error budget exactly; a p95 objective allows 5% of requests to miss.
      - record: sojourn:slo_burn:rate5m
        expr: |
          sum by (namespace, function) (rate(sojourn_gateway_slo_requests_total{outcome="missed"}[5m]))
            / sum by (namespace, function) (rate(sojourn_gateway_slo_requests_total[5m]))
            / (1 - max by (namespace, function) (sojourn_function_slo_quantile))
      - record: sojourn:slo_burn:rate1h
        expr: |
          sum by (namespace, function) (rate(sojourn_gateway_slo_requests_total{outcome="missed"}[1h]))
            / sum by (namespace, function) (rate(sojourn_gateway_slo_requests_total[1h]))
            / (1 - max by (namespace, function) (sojourn_function_slo_quantile))

      - alert: SojournSloBurn
        expr: sojourn:slo_burn:rate1h > 2 and sojourn:slo_burn:rate5m > 2
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.namespace }}/{{ $labels.function }} spends its error budget more than twice as fast as allowed"
          description: Its status gives the last decision. Look for maxReplicas reached, pods pending, or SloAttainable=False.

      - alert: SojournModelError
        expr: |
          abs(log2(
            max by (namespace, function) (sojourn_function_observed_latency_seconds)
              / max by (namespace, function) (sojourn_function_predicted_latency_seconds)
          )) > 1
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.namespace }}/{{ $labels.function }} has a latency that differs from the predicted one by more than a factor of two"
          description: The autoscaler corrects for this with more pods. A slow dependency is the usual cause.

      - alert: SojournQueueRefusals
        expr: |
          sum by (namespace, function) (rate(sojourn_gateway_errors_total{cause=~"queue_.*|gateway_full|at_maximum"}[5m])) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The gateway refuses requests for {{ $labels.namespace }}/{{ $labels.function }}"
          description: Its queue is full, or requests wait until their timeout. It has too few pods for its load.

      - alert: SojournNodeStatisticsStale
        expr: min(sojourn_extender_stale_nodes) > 0 or max(sojourn_extender_fresh_nodes) == 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: The scheduler has no fresh statistics for some nodes
          description: Such nodes score as neutral. Check the node agents and their path to the scheduler's pods.
