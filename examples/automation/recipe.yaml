# The paper's method for every observation under data/. Paths are relative to this file.
input: data/*.ar
template: template.std
rfi: [MeerGuard, PazMedian]
clustering: { algorithm: KMeans, clusterCount: 7 }
output: results
