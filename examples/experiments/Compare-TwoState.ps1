<#
.SYNOPSIS
The paper's appendix: the formal errors of a high and a low state, from their shapes and from timing them.
#>
param([string[]] $Path, [string] $Template, [int] $PulseCount = 20000, [string] $OutputFolder = 'out/experiments')

. "$PSScriptRoot/../support/Experiment.ps1"

$clustering = Get-Observation $Path $Template @{ PulseCount = $PulseCount; Emission = 'TwoState'; SignalToNoise = 10 } |
    Invoke-ScintillationNormalization | Remove-Rfi | Get-PulseFeature |
    Invoke-PulseClustering -ClusterCount 2 -Feature Amplitude
$theory = $clustering | Get-TwoStatePrecision
$toa = $clustering | Measure-ClusterToa

function New-Row([string] $Pulses, [double] $Width, [double] $Appendix, [double] $Timed) {
    [pscustomobject]@{ Pulses = $Pulses; EffectiveWidth = $Width; Appendix = $Appendix; Timed = $Timed }
}
$rows = @(
    New-Row 'Low state' $theory.LowEffectiveWidth $theory.LowError $toa.Clusters[0].FormalError
    New-Row 'High state' $theory.HighEffectiveWidth $theory.HighError $toa.Clusters[1].FormalError
    New-Row 'All, exact' $theory.CombinedEffectiveWidth $theory.CombinedError $toa.UnclusteredFormalError
    New-Row 'All, approximate' $theory.ApproximateEffectiveWidth $theory.ApproximateError $toa.UnclusteredFormalError
    New-Row 'States timed apart' ([double]::NaN) $theory.WeightedError $toa.FormalError
)
$caption = 'Widths in bins, formal errors in µs. The approximation needs a fluence ratio far below 1;
    here it is {0:0.##}.' -f $theory.FluenceRatio
Save-Result $OutputFolder two-states $caption $rows $theory
