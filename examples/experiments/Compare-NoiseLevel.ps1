<#
.SYNOPSIS
Adds noise of 0.5 to 4 times the off-pulse rms, and finds where clustering stops lowering the formal error.
#>
param([string[]] $Path, [string] $Template, [int] $PulseCount = 20000, [int[]] $ClusterCount = 2..17, [string] $OutputFolder = 'out/experiments')

. "$PSScriptRoot/../support/Experiment.ps1"

$observation = Get-Observation $Path $Template @{ PulseCount = $PulseCount; ChannelCount = 8 } | Invoke-ScintillationNormalization | Remove-Rfi MeerGuard

$toas = foreach ($factor in 0.0, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0) {
    $noisy = $factor ? ($observation | Add-PulseNoise -Factor $factor) : $observation
    $noisy | Get-PulseFeature | Invoke-PulseClustering -ClusterCount $ClusterCount | Measure-ClusterToa | Add-Member Factor $factor -PassThru
}

$rows = $toas | Group-Object Factor | ForEach-Object { Measure-Sweep Factor $_.Values[0] $_.Group } |
    Select-Object *, @{ Name = 'Ratio'; Expression = { $_.Median / $_.Unclustered } }
$limit = $rows | Where-Object Ratio -GE 1 | Select-Object -First 1
$verdict = $limit ? "Clustering stops lowering the formal error at a factor of $($limit.Factor)." : 'Clustering lowers the formal error at every level.'
Save-Result $OutputFolder noise-levels "Errors in µs. Ratio is the median over k to the unclustered error. $verdict" $rows $toas @{ Kind = 'ErrorCurve' }
