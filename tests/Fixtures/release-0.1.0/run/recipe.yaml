# results/ is what release 0.1.0 left before night2.ar came.
input: data/*.ar
model: ../model-states.json
rfi: false
report: false
