<#
.SYNOPSIS
The formal error against the number of clusters, for each clustering algorithm.
#>
param(
    [string[]] $Path,
    [string] $Template,
    [int] $PulseCount = 20000,
    [int[]] $ClusterCount = 2..17,
    [string] $OutputFolder = 'out/experiments'
)

. "$PSScriptRoot/../support/Experiment.ps1"

$features = Get-Observation $Path $Template @{ PulseCount = $PulseCount } | Invoke-ScintillationNormalization |
    Remove-Rfi | Get-PulseFeature

# Mean Shift finds its own count. DBSCAN and OPTICS search their settings for each, and warn of those that they
# cannot reach; if they reach none, they run with the paper's best settings.
$toas = @(
    $features | Invoke-PulseClustering -ClusterCount $ClusterCount
    $features | Invoke-PulseClustering -Algorithm MeanShift
    foreach ($algorithm in 'Dbscan', 'Optics') {
        $reached = $features | Invoke-PulseClustering -Algorithm $algorithm -ClusterCount $ClusterCount
        $reached ? $reached : ($features | Invoke-PulseClustering -Algorithm $algorithm -Epsilon 0.77 -MinSamples 0.01)
    }
) | Measure-ClusterToa

$rows = $toas | Group-Object Algorithm | ForEach-Object { Measure-Sweep Algorithm $_.Name $_.Group }
$strength = Measure-PulseSignalToNoise $features
$caption = 'Formal errors over k, and the measured error, in µs. The mean single-pulse S/N is {0:0.00}.' -f $strength
Save-Result $OutputFolder algorithms $caption $rows $toas @{ Kind = 'ErrorCurve' }
