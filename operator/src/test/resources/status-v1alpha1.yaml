observedGeneration: 1
replicas: 2
readyReplicas: 2
decision: {replicas: 2, reason: As before., requestRate: 10, concurrency: 4, sloAttainable: true}
profileRevision: 0123456789abcdef
profile: {version: 1, serviceTime: 0.1, serviceTimeCv: 0, parallelism: 1, contention: 0, podStart: 5}
