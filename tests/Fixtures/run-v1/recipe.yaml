# results/ is this recipe's output in format version 1. Every later version must find nothing left to do in it.
simulation: { pulseCount: 256, channelCount: 4, shift: 25.5, emission: Jitter }
rfi: { method: [Clfd, Broadband], includeOnPulse: false }
split: { channelCount: 2 }
clustering: { clusterCount: [2, 3] }
report: false
