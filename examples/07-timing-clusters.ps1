param([string] $OutputFolder, [switch] $Pause, [switch] $Open)

& "$PSScriptRoot/support/Invoke-Lesson.ps1" @PSBoundParameters -Title '7. Timing each cluster' -Step @(
    'The error of a template fit is about the width of the pulse over its signal to noise ratio. A few bright, narrow
    pulses can therefore time as well as a great many faint, wide ones. Measure-ClusterToa gives each cluster its own
    template and fit.'
    {
        $features = New-PulseSimulation 5000 -ChannelCount 1 | Get-PulseFeature
        $toa = $features | Invoke-PulseClustering -ClusterCount 5 |
            Measure-ClusterToa
        $toa.Clusters
        $toa | Export-PulsePlot 07-clusters.png
    }
    'A cluster with the error σ gets the weight 1/σ², and the weighted mean has an error below that of all pulses timed
    as one. This is the result of the paper.'
    {
        $toas = $features | Invoke-PulseClustering -ClusterCount (2..8) |
            Measure-ClusterToa
        $toas
        $toas | Export-PulsePlot 07-errors.png
    }
    'Shift is negative because the weights favor the bright pulses, which come early. But look at the last column: Error
    is several times FormalError, and does not change with k. The next lesson says why.'
) -Try 'write every step on one page with $toas | Export-PulseReport report.html. Then try -Emission Faint, and Steady.'
