# For Submit-PulsePipeline: a folder for each night. One job trains on the nights of 2025, and tasks time them all.
input: nights/*
train: { input: nights/2025* }
output: results
slurm:
  partition: short
  time: 30        # minutes
  memory: 2G
  cpuCount: 4
  concurrency: 50
