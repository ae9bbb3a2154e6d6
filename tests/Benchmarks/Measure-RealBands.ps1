#Requires -Version 7.6
<#
.SYNOPSIS
Times real data with a portrait: uncalibrated days of J0437-4715, and the quarters of the paper's hour of J2145-0750.

.DESCRIPTION
The seconds are those of a whole new process, which builds the template from two files and times the other twelve.

.PARAMETER SkipPeer
Leaves out matrix_timing.py, which takes a minute or two.
#>
param([switch] $SkipPeer)

$ErrorActionPreference = 'Stop'
$WarningPreference = $ProgressPreference = 'SilentlyContinue'
. "$PSScriptRoot/Peers.ps1"
Import-Module "$PSScriptRoot/../../PulseStates.psd1"

function New-Row([string] $Data, [string] $Figure, [double] $Value) {
    [pscustomobject]@{ Data = $Data; Figure = $Figure; Value = $Value }
}

function Get-Scatter([double[]] $Values) { ($Values | Measure-Object -StandardDeviation).StandardDeviation }

# About the weighted mean.
function Get-ChiSquared([double[]] $Values, [double[]] $Errors) {
    $weights = $Errors.ForEach{ 1 / ($_ * $_) }
    $indices = 0..($Values.Count - 1)
    $weightedSum = ($indices.ForEach{ $weights[$_] * $Values[$_] } | Measure-Object -Sum).Sum
    $mean = $weightedSum / ($weights | Measure-Object -Sum).Sum
    ($indices.ForEach{ $weights[$_] * [Math]::Pow($Values[$_] - $mean, 2) } | Measure-Object -Sum).Sum
}

$files = (Get-ChildItem -LiteralPath "$Shared/days/J0437-4715" -Filter *.rf | Sort-Object Name).FullName
$template = Import-PulseArchive -LiteralPath $files[0, 1] | New-PulseTemplate
$days = Import-PulseArchive -LiteralPath $files[2..13] -Template $template
New-Row J0437-4715 'Rms Offset in total intensity, µs' (Get-Scatter ($days | Measure-PulseToa).Offset)
New-Row J0437-4715 'Rms Offset with -Polarization, µs' (Get-Scatter ($days | Measure-PulseToa -Polarization).Offset)

$job = "`$files = $($files.ForEach{ "'$($_ -replace "'", "''")'" } -join ', ')
    `$template = Import-PulseArchive -LiteralPath `$files[0, 1] | New-PulseTemplate
    `$null = Import-PulseArchive -LiteralPath `$files[2..13] -Template `$template | Measure-PulseToa -Polarization"
$seconds = (1..3 | ForEach-Object { (Invoke-Cold $job).Seconds } | Measure-Object -Minimum).Minimum
New-Row J0437-4715 'Seconds' $seconds
if (-not $SkipPeer) {
    $peerSeconds = (Measure-Command { Invoke-Peer matrix_timing.py @files }).TotalSeconds
    New-Row J0437-4715 'Seconds of matrix_timing.py' $peerSeconds
    New-Row J0437-4715 'Times as fast' ($peerSeconds / $seconds)
}

$hour = "$Shared/data/J2145-guppi-820-16s-subints.ar"
$template = Import-PulseArchive -LiteralPath $hour | New-PulseTemplate
$quarters = Import-PulseArchive -LiteralPath $hour -Template $template |
    Split-PulseObservation -PulseCount 54 | Measure-PulseToa -Wideband
New-Row J2145-0750 'χ² of four Offsets' (Get-ChiSquared $quarters.Offset $quarters.Error)
New-Row J2145-0750 'χ² of four DMs' (Get-ChiSquared $quarters.DispersionMeasure $quarters.DispersionMeasureError)
