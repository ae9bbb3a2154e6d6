# For Submit-PulsePipeline: a campaign with a folder for each night, timed with a state model.
input: nights/*
model: model.json
output: results
slurm:
  partition: short
  time: 30        # minutes
  memory: 2G
  cpuCount: 4
  concurrency: 50
