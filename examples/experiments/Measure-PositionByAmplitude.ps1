<#
.SYNOPSIS
The median position of the pulses in each interval of amplitude: do brighter pulses come earlier?
#>
param([string[]] $Path, [string] $Template, [int] $PulseCount = 20000, [string] $OutputFolder = 'out/experiments')

. "$PSScriptRoot/../support/Experiment.ps1"

$features = Get-Observation $Path $Template @{ PulseCount = $PulseCount } | Invoke-ScintillationNormalization |
    Remove-Rfi | Get-PulseFeature
$status, $amplitude, $position = $features.Status, $features.Amplitude, $features.Position
$pulses = @(0..($features.PulseCount - 1)).Where{ $status[$_] -eq 'Fitted' } | Sort-Object { $amplitude[$_] }
if ($pulses.Count -lt 20) { throw "Only $($pulses.Count) pulses have a fitted position; 20 are needed." }

# The intervals of the ridge plot: they narrow toward the bright end, and hold at least ten pulses.
$edges = @(0)
foreach ($quantile in 0.2, 0.4, 0.6, 0.8, 0.9, 0.95, 0.99) {
    $edge = [int][Math]::Floor($quantile * $pulses.Count)
    if ($edge - $edges[-1] -ge 10 -and $pulses.Count - $edge -ge 10) { $edges += $edge }
}
$edges += $pulses.Count

$microsecondsPerBin = 1e6 * $features.Observation.Period / $features.Observation.BinCount
$faintest = Get-Median $position[$pulses[0..($edges[1] - 1)]]
$rows = foreach ($i in 1..($edges.Count - 1)) {
    $members = $pulses[$edges[$i - 1]..($edges[$i] - 1)]
    $median = Get-Median $position[$members]
    [pscustomobject]@{
        From              = $amplitude[$members[0]]
        To                = $amplitude[$members[-1]]
        PulseCount        = $members.Count
        Position          = $median
        LaterBins         = $median - $faintest
        LaterMicroseconds = ($median - $faintest) * $microsecondsPerBin
    }
}
$caption = 'The median position in bins, and how much later it is than in the faintest interval.'
Save-Result $OutputFolder position-by-amplitude $caption $rows $features @{ Kind = 'Ridge' } -Digits 4
