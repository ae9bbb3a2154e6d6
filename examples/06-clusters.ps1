param([string] $OutputFolder, [switch] $Pause, [switch] $Open)

& "$PSScriptRoot/support/Invoke-Lesson.ps1" @PSBoundParameters -Title '6. Sorting pulses into clusters' -Step @(
    'Each pulse is now a point in four dimensions, and pulses that lie together are alike. This pulsar has two real
    states: one pulse in ten is bright and narrow.'
    {
        $features = New-PulseSimulation 3000 -ChannelCount 1 -Emission TwoState `
            -SignalToNoise 15 | Get-PulseFeature
        $features | Export-PulsePlot 06-features.png
    }
    'K-means makes as many clusters as you ask for, whether or not the pulsar has that many states. Clusters are
    numbered from faint to bright.'
    {
        $clusterings = $features | Invoke-PulseClustering -ClusterCount 2, 4, 7
        $clusterings
        $clusterings[1] | Export-PulsePlot 06-kmeans.png -Kind Pairs
    }
    'DBSCAN follows the density of points, and so cuts only where there is a gap. Lone pulses become noise points, drawn
    in gray.'
    {
        $dense = $features | Invoke-PulseClustering -Algorithm Dbscan -Epsilon 0.5
        $dense
        $dense | Export-PulsePlot 06-dbscan.png -Kind Pairs
    }
) -Try 'take away -Emission TwoState. The pulses then form one cloud: what does each algorithm make of it? Then try
    MeanShift and Optics.'
