apiVersion: v2
name: sojourn
description: A serverless runtime that scales functions to a latency objective and places them where they run fastest
type: application
version: 0.1.0
appVersion: 0.1.0
# Function pods drain in a preStop sleep, which is on by default from 1.30.
kubeVersion: ">=1.30.0-0"
keywords: [serverless, autoscaling, scheduling, slo]
