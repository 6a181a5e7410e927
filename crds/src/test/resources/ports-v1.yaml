apiVersion: v1
kind: ConfigMap
metadata: {name: sojourn-ports}
data:
  version: "1"
  holders: |
    20000 shop/thumbnails
    32767 bank/scores
  restingUntil: |
    20001 2026-01-01T00:10:00Z
