<#
.SYNOPSIS
Runs the whole method on a simulated pulsar, writes a report, and checks the arrival times against the known truth.
#>
param(
    [string] $OutputFolder = 'out/demo',
    [ValidateRange(1000, 1000000)] [int] $PulseCount = 20000,
    [ValidateRange(10, 100000)] [int] $EpochCount = 100
)

. "$PSScriptRoot/support/Common.ps1"
$folder = New-OutputFolder $OutputFolder
$pulsar = @{ Emission = 'TwoState'; ChannelCount = 24; RfiFraction = 0.02 }

Write-Host
Write-Text "1. The paper's method, on $PulseCount simulated pulses with scintillation and interference. One pulse in ten is bright and narrow."
$clusterings = New-PulseSimulation -PulseCount $PulseCount @pulsar |
    Invoke-ScintillationNormalization |
    Remove-Rfi |
    Get-PulseFeature |
    Invoke-PulseClustering -ClusterCount (2..17)
$sweep = $clusterings | Measure-ClusterToa
$sweep | Write-View
Write-Text 'Clustering lowers FormalError, which counts radiometer noise alone. Error is measured from the data and includes jitter. To lower
    that, the states must be learned on other data.'

Write-Text '2. A state model from the same pulses. ScatterRatio is the scatter that it expects, over that of conventional timing.'
$model = $clusterings | Where-Object ClusterCount -EQ 7 | New-PulseStateModel
$model | Write-View

Write-Text "3. $EpochCount fresh epochs of 500 pulses, each with its own true shift, timed both ways. All figures but the ratio are in µs."
$random = [Random]::new(1)
$truth = 1..$EpochCount | ForEach-Object { 100 * $random.NextDouble() - 50 }
$toas = 1..$EpochCount | ForEach-Object {
    New-PulseSimulation -PulseCount 500 @pulsar -Seed (1000 + $_) -Shift $truth[$_ - 1] -StartMjd (60000 + $_)
} | Invoke-ScintillationNormalization | Remove-Rfi | Measure-ClusterToa -Model $model -WarningAction SilentlyContinue

function Measure-Miss([string] $Timing, [double[]] $Offset, [double[]] $Quoted) {
    $miss = 0..($EpochCount - 1) | ForEach-Object { $Offset[$_] - $truth[$_] } | Measure-Object -AllStats
    [pscustomobject]@{ Timing = $Timing; MeanMiss = $miss.Average; TrueScatter = $miss.StandardDeviation; QuotedError = ($Quoted | Measure-Object -Average).Average }
}
$scores = (Measure-Miss Conventional $toas.ConventionalOffset $toas.ConventionalError), (Measure-Miss State-weighted $toas.Offset $toas.Error)
Write-Table ($scores | Select-Object *, @{ Name = 'ScatterRatio'; Expression = { $_.TrueScatter / $scores[0].TrueScatter } })

Write-Host "Report: $($sweep | Export-PulseReport "$folder/report.html" -Force -PassThru)"
