<#
.SYNOPSIS
The formal error against the number of clusters, for each clustering algorithm.
#>
param([string[]] $Path, [string] $Template, [int] $PulseCount = 20000, [int[]] $ClusterCount = 2..17, [string] $OutputFolder = 'out/experiments')

. "$PSScriptRoot/../support/Experiment.ps1"

$features = Get-Observation $Path $Template @{ PulseCount = $PulseCount } | Invoke-ScintillationNormalization | Remove-Rfi | Get-PulseFeature

# Mean Shift finds its own count. DBSCAN and OPTICS search their settings for each, and warn of those that they cannot reach.
$toas = @(
    $features | Invoke-PulseClustering -ClusterCount $ClusterCount
    $features | Invoke-PulseClustering -Algorithm MeanShift
    'Dbscan', 'Optics' | ForEach-Object { $features | Invoke-PulseClustering -Algorithm $_ -ClusterCount $ClusterCount }
) | Measure-ClusterToa

$rows = $toas | Group-Object Algorithm | ForEach-Object { Measure-Sweep Algorithm $_.Name $_.Group }
Save-Result $OutputFolder algorithms 'Formal errors over k, and the measured error, in µs.' $rows $toas @{ Kind = 'ErrorCurve' }
