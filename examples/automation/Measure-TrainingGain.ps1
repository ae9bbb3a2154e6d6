<#
.SYNOPSIS
Does a day's arrival time gain from the day's having been trained on?

.DESCRIPTION
Each trial simulates two sets of days. One recipe makes its template and model from the first set, another from the
second, and both time all the days. So each day is timed once as a training day and once as an unseen one.
Ratio is the scatter about the truth of the first kind of arrival time over that of the second: 1 is no gain.

.PARAMETER DayCount
The days that each model is trained on.

.PARAMETER Simulation
Settings of New-PulseSimulation, over those of this script.
#>
param(
    [ValidateRange(2, 1000)] [int] $DayCount = 30,
    [ValidateRange(2, 1000)] [int] $TrialCount = 10,
    [hashtable] $Simulation = @{}
)

. "$PSScriptRoot/../support/Common.ps1"
$WarningPreference = 'SilentlyContinue'

$pulsar = @{ PulseCount = 512; ChannelCount = 1; BinCount = 256; ShiftRms = 30 }
$Simulation.GetEnumerator() | ForEach-Object { $pulsar[$_.Key] = $_.Value }

# Each day's miss in µs and in its own errors, from the recipe that trains on one of the sets.
function Measure-Miss([string] $Folder, [string] $Set, [object[]] $Days) {
    $recipe = Join-Path $Folder "$Set.yaml"
    $lines = 'input: [even, odd]', "train: { input: $Set }", "output: by-$Set", 'report: false'
    Set-Content -LiteralPath $recipe -Value $lines
    $toas = Invoke-PulsePipeline -LiteralPath $recipe | Sort-Object Mjd
    $indices = 0..($Days.Count - 1)
    $misses = $indices.ForEach{ $toas[$_].Offset - $Days[$_].Truth.Offset }

    # A template made from the data has a phase of its own.
    $zero = ($misses | Measure-Object -Average).Average
    foreach ($day in $indices) {
        [pscustomobject]@{
            IsTrainedOn = ($day % 2 -eq 0) -eq ($Set -eq 'even')
            Miss        = $misses[$day] - $zero
            Pull        = ($misses[$day] - $zero) / $toas[$day].Error
        }
    }
}

function Invoke-Trial([int] $Seed) {
    $folder = [IO.Directory]::CreateTempSubdirectory('pulsestates-').FullName
    try {
        $days = New-PulseSimulation @pulsar -DayCount (2 * $DayCount) -Seed $Seed
        $even = (1..$DayCount).ForEach{ 2 * $_ - 2 }
        $days[$even] | Export-PulseArchive "$folder/even/"
        $days[$even.ForEach{ $_ + 1 }] | Export-PulseArchive "$folder/odd/"
        $misses = 'even', 'odd' | ForEach-Object { Measure-Miss $folder $_ $days }
        $trained, $unseen = $misses.Where({ $_.IsTrainedOn }, 'Split')
        @{ Trained = $trained; Unseen = $unseen; Ratio = (Get-Rms $trained.Miss) / (Get-Rms $unseen.Miss) }
    }
    finally { [IO.Directory]::Delete($folder, $true) }
}

function Get-Rms([double[]] $Value) { [Math]::Sqrt(($Value.ForEach{ $_ * $_ } | Measure-Object -Average).Average) }

$trials = 1..$TrialCount | ForEach-Object { Invoke-Trial $_ }
[pscustomobject]@{
    Ratio            = (Get-Rms $trials.Trained.Miss) / (Get-Rms $trials.Unseen.Miss)
    RatioError       = ($trials.Ratio | Measure-Object -StandardDeviation).StandardDeviation / [Math]::Sqrt($TrialCount)
    TrainedOverError = Get-Rms $trials.Trained.Pull
    UnseenOverError  = Get-Rms $trials.Unseen.Pull
}
