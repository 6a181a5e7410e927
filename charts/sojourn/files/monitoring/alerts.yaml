groups:
  - name: sojourn
    rules:
      # 1 spends the error budget exactly; a p95 objective allows 5% of requests to miss.
      - record: sojourn:class_slo_burn:rate5m
        expr: |
          sum by (namespace, function, class) (rate(sojourn_gateway_class_slo_requests_total{outcome="missed"}[5m]))
            / (sum by (namespace, function, class) (rate(sojourn_gateway_class_slo_requests_total[5m])) > 0)
            / (1 - max by (namespace, function, class) (sojourn_function_class_slo_quantile))
      - record: sojourn:class_slo_burn:rate1h
        expr: |
          sum by (namespace, function, class) (rate(sojourn_gateway_class_slo_requests_total{outcome="missed"}[1h]))
            / (sum by (namespace, function, class) (rate(sojourn_gateway_class_slo_requests_total[1h])) > 0)
            / (1 - max by (namespace, function, class) (sojourn_function_class_slo_quantile))
      # A function with request classes burns as fast as its worst class.
      - record: sojourn:slo_burn:rate5m
        expr: |
          max by (namespace, function) (sojourn:class_slo_burn:rate5m)
          or
          sum by (namespace, function) (rate(sojourn_gateway_slo_requests_total{outcome="missed"}[5m]))
            / sum by (namespace, function) (rate(sojourn_gateway_slo_requests_total[5m]))
            / (1 - max by (namespace, function) (sojourn_function_slo_quantile))
      - record: sojourn:slo_burn:rate1h
        expr: |
          max by (namespace, function) (sojourn:class_slo_burn:rate1h)
          or
          sum by (namespace, function) (rate(sojourn_gateway_slo_requests_total{outcome="missed"}[1h]))
            / sum by (namespace, function) (rate(sojourn_gateway_slo_requests_total[1h]))
            / (1 - max by (namespace, function) (sojourn_function_slo_quantile))

      - alert: SojournSloBurn
        expr: |
          (sojourn:class_slo_burn:rate1h > 2 and sojourn:class_slo_burn:rate5m > 2)
          or
          (sojourn:slo_burn:rate1h > 2 and sojourn:slo_burn:rate5m > 2
            unless on (namespace, function) sojourn:class_slo_burn:rate1h)
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.namespace }}/{{ $labels.function }}{{ with $labels.class }}, class {{ . }},{{ end }} spends its error budget more than twice as fast as allowed"
          description: "Its condition SloMet gives the cause: sojourn explain {{ $labels.function }} --namespace {{ $labels.namespace }}"

      # An outage must not wait for the hour's average. A few errors of a quiet function are left to the burn rate.
      - alert: SojournFunctionErrors
        expr: |
          (sum by (namespace, function) (increase(sojourn_gateway_requests_total{outcome=~"failed|shed"}[2m])) >= 5)
            / sum by (namespace, function) (increase(sojourn_gateway_requests_total{outcome!="rate_limited"}[2m]))
            > 0.1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "The pods of {{ $labels.namespace }}/{{ $labels.function }} fail or shed {{ $value | humanizePercentage }} of its requests"
          description: Read the pods' logs, and check what they depend on. Callers' own errors, such as 404, are not counted.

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
