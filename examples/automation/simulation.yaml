# Needs no data: the formal error for each number of clusters, in two halves of a simulated band.
simulation: { pulseCount: 2000, channelCount: 16, shift: 25 }
normalization: { subbandCount: 4 }
rfi:
  method: [MeerGuard, Clfd]
  frequencyRange: [790, 800]
split: { channelCount: 8 }
clustering:
  clusterCount: 2..7
output: out/simulation
