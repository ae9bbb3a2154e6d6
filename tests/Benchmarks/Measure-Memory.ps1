#Requires -Version 7.6
<#
.SYNOPSIS
Streams long simulations through the pipeline, each in a new process, and gives the peak memory of the whole process.
#>
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Peers.ps1"

$cleaning = 'Invoke-ScintillationNormalization | Remove-Rfi'
$job = "$cleaning | Get-PulseFeature | Invoke-PulseClustering -ClusterCount (2..17) | Measure-ClusterToa"
$training = '$model = New-PulseSimulation -PulseCount 16000 -ChannelCount 1 | Get-PulseFeature | Invoke-PulseClustering | New-PulseStateModel'
$cases = [ordered]@{
    '216,704 pulses x 128 channels'           = "New-PulseSimulation -PulseCount 216704 -ChannelCount 128 -RfiFraction 0.04 | $job"
    '216,704 pulses x 1 channel'              = "New-PulseSimulation -PulseCount 216704 -ChannelCount 1 | $job"
    '2,167,040 pulses x 1 channel'            = "New-PulseSimulation -PulseCount 2167040 -ChannelCount 1 | $job"
    'A model on 2,167,040 pulses x 1 channel' = "New-PulseSimulation -PulseCount 2167040 -ChannelCount 1 | $cleaning | Measure-ClusterToa -Model `$model"
    'A model on 16,384 pulses x 512 channels' = "New-PulseSimulation -PulseCount 16384 -ChannelCount 512 | $cleaning | Measure-ClusterToa -Model `$model"
}

$scratch = [IO.Directory]::CreateTempSubdirectory('pulsestates-').FullName
try {
    $file = "'$($scratch -replace "'", "''")/model.json'"
    $null = Invoke-Cold "$training; `$model | Export-PulseStateModel $file"
    foreach ($case in $cases.GetEnumerator()) {
        $run = Invoke-Cold "`$model = Import-PulseStateModel $file; (Measure-Command { $($case.Value) }).TotalSeconds"
        [pscustomobject]@{ Work = $case.Key; Seconds = $run.Result; PeakMB = $run.PeakMB }
    }
}
finally { Remove-Item -LiteralPath $scratch -Recurse -Force }
