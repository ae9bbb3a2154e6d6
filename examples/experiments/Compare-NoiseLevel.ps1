<#
.SYNOPSIS
Adds noise of 0.5 to 4 times the off-pulse rms, and finds where clustering stops lowering the formal error.

.PARAMETER NoModel
Trains no state models, which take most of the time.
#>
param(
    [string[]] $Path,
    [string] $Template,
    [int] $PulseCount = 20000,
    [int[]] $ClusterCount = 2..17,
    [switch] $NoModel,
    [string] $OutputFolder = 'out/experiments'
)

. "$PSScriptRoot/../support/Experiment.ps1"

$observation = Get-Observation $Path $Template @{ PulseCount = $PulseCount; ChannelCount = 8 } |
    Invoke-ScintillationNormalization | Remove-Rfi MeerGuard

$scatter = @{}
$toas = foreach ($factor in 0.0, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0) {
    $noisy = $factor ? ($observation | Add-PulseNoise -Factor $factor) : $observation
    $features = $noisy | Get-PulseFeature
    $features | Invoke-PulseClustering -ClusterCount $ClusterCount | Measure-ClusterToa |
        Add-Member Factor $factor -PassThru

    # Noise alone makes clusters with sharp profiles and low formal errors, so ask a state model what is truly gained.
    if (-not $NoModel) { $scatter[$factor] = ($features | Invoke-PulseClustering | New-PulseStateModel).ScatterRatio }
}

$rows = $toas | Group-Object Factor | ForEach-Object { Measure-Sweep Factor $_.Values[0] $_.Group } |
    Select-Object *, @{ Name = 'FormalRatio'; Expression = { $_.Median / $_.Unclustered } },
    @{ Name = 'ScatterRatio'; Expression = { $scatter[$_.Factor] ?? [double]::NaN } }
$limit = $rows | Where-Object FormalRatio -GE 1 | Select-Object -First 1
$verdict = $limit ?
    "Clustering stops lowering the formal error at a factor of $($limit.Factor)." :
    'Clustering lowers the formal error at every level.'
$caption = "Errors in µs. FormalRatio is the median over k to the unclustered error, and ScatterRatio
    that of a state model. $verdict"
Save-Result $OutputFolder noise-levels $caption $rows $toas @{ Kind = 'ErrorCurve' }
