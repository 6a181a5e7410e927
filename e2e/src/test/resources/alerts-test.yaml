# For promtool. The function "ill" breaks every rule, and "well" none.
rule_files: [../../../../charts/sojourn/files/monitoring/alerts.yaml]
tests:
  - interval: 1m
    input_series:
      - {series: 'sojourn_gateway_slo_requests_total{function="ill",outcome="met"}', values: 0+80x40}
      - {series: 'sojourn_gateway_slo_requests_total{function="ill",outcome="missed"}', values: 0+20x40}
      - {series: 'sojourn_gateway_slo_requests_total{function="well",outcome="met"}', values: 0+95x40}
      - {series: 'sojourn_gateway_slo_requests_total{function="well",outcome="missed"}', values: 0+5x40}
      - {series: 'sojourn_function_slo_quantile{function="ill"}', values: 0.95+0x40}
      - {series: 'sojourn_function_slo_quantile{function="well"}', values: 0.95+0x40}
      - {series: 'sojourn_function_observed_latency_seconds{function="ill"}', values: 0.9+0x40}
      - {series: 'sojourn_function_observed_latency_seconds{function="well"}', values: 0.4+0x40}
      - {series: 'sojourn_function_predicted_latency_seconds{function="ill"}', values: 0.3+0x40}
      - {series: 'sojourn_function_predicted_latency_seconds{function="well"}', values: 0.3+0x40}
      - {series: 'sojourn_gateway_errors_total{function="ill",cause="queue_full"}', values: 0+1x40}
      - {series: 'sojourn_gateway_errors_total{function="well",cause="bad_request"}', values: 0+1x40}
      - {series: sojourn_extender_fresh_nodes, values: 3+0x19 2+0x20}
      - {series: sojourn_extender_stale_nodes, values: 0+0x19 1+0x20}
    promql_expr_test:
      - expr: count by (alertname, function) (ALERTS{alertstate="firing"})
        eval_time: 15m
        exp_samples:
          - {labels: '{alertname="SojournSloBurn",function="ill"}', value: 1}
          - {labels: '{alertname="SojournQueueRefusals",function="ill"}', value: 1}
      - expr: count by (alertname, function) (ALERTS{alertstate="firing"})
        eval_time: 35m
        exp_samples:
          - {labels: '{alertname="SojournSloBurn",function="ill"}', value: 1}
          - {labels: '{alertname="SojournQueueRefusals",function="ill"}', value: 1}
          - {labels: '{alertname="SojournModelError",function="ill"}', value: 1}
          - {labels: '{alertname="SojournNodeStatisticsStale"}', value: 1}

  # After a good hour, "broken" answers 500 to everything. The others have errors that are no outage.
  - interval: 30s
    input_series:
      - {series: 'sojourn_gateway_requests_total{namespace="shop",function="broken",class="default",outcome="served"}', values: 0+300x120 36000+0x20}
      - {series: 'sojourn_gateway_requests_total{namespace="shop",function="broken",class="default",outcome="failed"}', values: _x120 0+300x20}
      - {series: 'sojourn_gateway_requests_total{function="scanned",outcome="caller_error"}', values: 0+300x140}
      - {series: 'sojourn_gateway_requests_total{function="scanned",outcome="rate_limited"}', values: 0+300x140}
      - {series: 'sojourn_gateway_requests_total{function="flaky",outcome="served"}', values: 0+290x140}
      - {series: 'sojourn_gateway_requests_total{function="flaky",outcome="failed"}', values: 0+10x140}
      - {series: 'sojourn_gateway_requests_total{function="quiet",outcome="failed"}', values: 0+0x120 1+0x20}
    alert_rule_test:
      - {alertname: SojournFunctionErrors, eval_time: 60m, exp_alerts: []}
      - alertname: SojournFunctionErrors
        eval_time: 62m
        exp_alerts:
          - exp_labels: {namespace: shop, function: broken, severity: critical}
            exp_annotations:
              summary: The pods of shop/broken fail or shed 100% of its requests
              description: Read the pods' logs, and check what they depend on. Callers' own errors, such as 404, are not counted.

  # In "hidden" a rare class misses half the time, which is under 1% of all requests.
  # In "lenient" a class misses 30%, which its own p50 allows and the function's p95 would not.
  - interval: 1m
    input_series:
      - {series: 'sojourn_gateway_class_slo_requests_total{namespace="shop",function="hidden",class="report",outcome="met"}', values: 0+5x20}
      - {series: 'sojourn_gateway_class_slo_requests_total{namespace="shop",function="hidden",class="report",outcome="missed"}', values: 0+5x20}
      - {series: 'sojourn_function_class_slo_quantile{namespace="shop",function="hidden",class="report"}', values: 0.95+0x20}
      - {series: 'sojourn_gateway_class_slo_requests_total{namespace="shop",function="hidden",class="default",outcome="met"}', values: 0+990x20}
      - {series: 'sojourn_gateway_class_slo_requests_total{namespace="shop",function="hidden",class="default",outcome="missed"}', values: 0+0x20}
      - {series: 'sojourn_function_class_slo_quantile{namespace="shop",function="hidden",class="default"}', values: 0.95+0x20}
      - {series: 'sojourn_gateway_slo_requests_total{namespace="shop",function="hidden",outcome="met"}', values: 0+995x20}
      - {series: 'sojourn_gateway_slo_requests_total{namespace="shop",function="hidden",outcome="missed"}', values: 0+5x20}
      - {series: 'sojourn_function_slo_quantile{namespace="shop",function="hidden"}', values: 0.95+0x20}
      - {series: 'sojourn_gateway_class_slo_requests_total{namespace="shop",function="lenient",class="export",outcome="met"}', values: 0+70x20}
      - {series: 'sojourn_gateway_class_slo_requests_total{namespace="shop",function="lenient",class="export",outcome="missed"}', values: 0+30x20}
      - {series: 'sojourn_function_class_slo_quantile{namespace="shop",function="lenient",class="export"}', values: 0.5+0x20}
      - {series: 'sojourn_gateway_class_slo_requests_total{namespace="shop",function="lenient",class="default",outcome="met"}', values: 0+10x20}
      - {series: 'sojourn_gateway_class_slo_requests_total{namespace="shop",function="lenient",class="default",outcome="missed"}', values: 0+0x20}
      - {series: 'sojourn_function_class_slo_quantile{namespace="shop",function="lenient",class="default"}', values: 0.95+0x20}
      - {series: 'sojourn_gateway_class_slo_requests_total{namespace="shop",function="lenient",class="unused",outcome="met"}', values: 0+0x20}
      - {series: 'sojourn_gateway_class_slo_requests_total{namespace="shop",function="lenient",class="unused",outcome="missed"}', values: 0+0x20}
      - {series: 'sojourn_function_class_slo_quantile{namespace="shop",function="lenient",class="unused"}', values: 0.95+0x20}
      - {series: 'sojourn_gateway_slo_requests_total{namespace="shop",function="lenient",outcome="met"}', values: 0+80x20}
      - {series: 'sojourn_gateway_slo_requests_total{namespace="shop",function="lenient",outcome="missed"}', values: 0+30x20}
      - {series: 'sojourn_function_slo_quantile{namespace="shop",function="lenient"}', values: 0.95+0x20}
    alert_rule_test:
      - alertname: SojournSloBurn
        eval_time: 15m
        exp_alerts:
          - exp_labels: {namespace: shop, function: hidden, class: report, severity: critical}
            exp_annotations:
              summary: shop/hidden, class report, spends its error budget more than twice as fast as allowed
              description: "Its condition SloMet gives the cause: sojourn explain hidden --namespace shop"
    promql_expr_test:
      - expr: round(sojourn:slo_burn:rate5m, 0.5)
        eval_time: 15m
        exp_samples:
          - {labels: '{namespace="shop",function="hidden"}', value: 10}
          - {labels: '{namespace="shop",function="lenient"}', value: 0.5}
