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
