<#
.SYNOPSIS
The paper's L-band case: 512 channels over 800 MHz, fainter pulses and more interference.
#>
param([string[]] $Path, [string] $Template, [int] $PulseCount = 15360, [int[]] $ClusterCount = 2..17, [string] $OutputFolder = 'out/experiments')

. "$PSScriptRoot/../support/Experiment.ps1"

$simulation = @{ PulseCount = $PulseCount; ChannelCount = 512; Frequency = 1500; Bandwidth = 800; SignalToNoise = 3.89; RfiFraction = 0.15 }
$observation = Get-Observation $Path $Template $simulation

$toas = $observation |
    Invoke-ScintillationNormalization -TimeCellCount ([Math]::Min(30, $observation.PulseCount)) -SubbandCount ([Math]::Min(32, $observation.ChannelCount)) |
    Remove-Rfi -Method MeerGuard, Clfd, PazMedian -ClfdFeature Std, LfAmp |
    Get-PulseFeature |
    Invoke-PulseClustering -ClusterCount $ClusterCount |
    Measure-ClusterToa

$rows = $toas | Select-Object ClusterCount, FormalError, UnclusteredFormalError, Shift, Error
Save-Result $OutputFolder l-band 'Errors and shifts in µs.' $rows $toas @{ Kind = 'ErrorCurve' }
