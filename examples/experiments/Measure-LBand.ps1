<#
.SYNOPSIS
The paper's L-band case: 512 channels over 800 MHz, fainter pulses and more interference.
#>
param(
    [string[]] $Path,
    [string] $Template,
    [int] $PulseCount = 15360,
    [int[]] $ClusterCount = 2..17,
    [string] $OutputFolder = 'out/experiments'
)

. "$PSScriptRoot/../support/Experiment.ps1"

$observation = Get-Observation $Path $Template @{
    PulseCount    = $PulseCount
    ChannelCount  = 512
    Frequency     = 1500
    Bandwidth     = 800
    SignalToNoise = $PaperBrightness.AtLBand
    RfiFraction   = 0.15
}
$cells = @{
    TimeCellCount = [Math]::Min(30, $observation.PulseCount)
    SubbandCount  = [Math]::Min(32, $observation.ChannelCount)
}

$features = $observation |
    Invoke-ScintillationNormalization @cells |
    Remove-Rfi -Method MeerGuard, Clfd, PazMedian -ClfdFeature $PaperClfdFeature |
    Get-PulseFeature
$toas = $features | Invoke-PulseClustering -ClusterCount $ClusterCount | Measure-ClusterToa

$rows = $toas | Select-Object ClusterCount, FormalError, UnclusteredFormalError, Shift, Error
$caption = 'Errors and shifts in µs. The mean single-pulse S/N is {0:0.00}.' -f (Measure-PulseSignalToNoise $features)
Save-Result $OutputFolder l-band $caption $rows $toas @{ Kind = 'ErrorCurve' }
