"""Times one scikit-learn clusterer on all cores, with the paper's settings. Prints JSON.

Usage: cluster_peer.py ALGORITHM FILE, where FILE holds the four features one after another as doubles.
"""
import json
import sys
import time

import numpy as np
from sklearn import cluster

features = np.fromfile(sys.argv[2]).reshape(4, -1).T
features = features[np.isfinite(features).all(1)]
scaled = np.ascontiguousarray((features - features.mean(0)) / features.std(0))
samples = len(scaled) // 100
models = {
    "KMeans": [cluster.KMeans(k, n_init=3, random_state=42) for k in range(2, 18)],
    "Dbscan": [cluster.DBSCAN(0.77, min_samples=samples, n_jobs=-1)],
    # Its main loop is serial, and only loses time to more jobs.
    "Optics": [cluster.OPTICS(max_eps=0.77, min_samples=samples)],
    "MeanShift": [cluster.MeanShift(n_jobs=-1)],
}[sys.argv[1]]

start = time.perf_counter()
for model in models:
    model.fit(scaled)
seconds = time.perf_counter() - start
print(json.dumps({
    "seconds": seconds,
    "inertia": [model.inertia_ for model in models if hasattr(model, "inertia_")],
    "clusters": int(models[-1].labels_.max()) + 1,
    "noise": int((models[-1].labels_ < 0).sum()),
}))
