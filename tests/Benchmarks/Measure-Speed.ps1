#Requires -Version 7.6
<#
.SYNOPSIS
Times the pipeline in new processes, beside baseline.py, cat and the observation's own length.

.DESCRIPTION
Each process does its work twice. The first run is timed from before Import-Module. Every figure, the peers' too, is
the best of three processes, and those that are compared take turns. TimesAsFast is the peer's seconds over ours, and
Cost is its inverse.
Build with ./build.ps1 first: a plain dotnet build leaves the library without its precompiled image.

.PARAMETER Part
Features is the paper's layout, Hour the sweep over k, and Timing the cost of each kind of arrival time.
#>
param(
    [Parameter(Mandatory)] [string] $DataFolder,
    [ValidateSet('Features', 'Hour', 'Timing')] [string[]] $Part = ('Features', 'Hour', 'Timing'),
    [int] $ProcessCount = 3
)

$ErrorActionPreference = 'Stop'
$WarningPreference = $ProgressPreference = 'SilentlyContinue'
. "$PSScriptRoot/Peers.ps1"
$module = (Resolve-Path "$PSScriptRoot/../../PulseStates.psd1").Path

function Format-Quoted([string] $Text) { "'$($Text -replace "'", "''")'" }

# Gives each job's least figures. The jobs take turns, so that a slow spell of the machine falls on all alike.
function Measure-InTurn([scriptblock[]] $Jobs) {
    $best = $Jobs.ForEach{ @{} }
    foreach ($round in 1..$ProcessCount) {
        foreach ($job in 0..($Jobs.Count - 1)) {
            foreach ($figure in (& $Jobs[$job]).GetEnumerator()) {
                $best[$job][$figure.Key] = [Math]::Min($figure.Value, $best[$job][$figure.Key] ?? $figure.Value)
            }
        }
    }
    $best
}

function Get-Import([string] $Folder, [string] $Template = 'template.std') {
    "Import-PulseArchive -LiteralPath $(Format-Quoted "$Folder/data") -Template $(Format-Quoted "$Folder/$Template")"
}

# The seconds of the first and the second run, and the peak memory of the first.
function Measure-Runs([string] $Commands) {
    $script = @"
`$ErrorActionPreference = 'Stop'; `$WarningPreference = `$ProgressPreference = 'SilentlyContinue'
`$clock = [Diagnostics.Stopwatch]::StartNew()
Import-Module $(Format-Quoted $module)
`$null = $Commands
`$first = `$clock.Elapsed.TotalSeconds
`$peak = [Diagnostics.Process]::GetCurrentProcess().PeakWorkingSet64
`$clock.Restart()
`$null = $Commands
`$second = `$clock.Elapsed.TotalSeconds
@{ First = `$first; Second = `$second; PeakMB = [int](`$peak / 1MB) } | ConvertTo-Json
"@
    $encoded = [Convert]::ToBase64String([Text.Encoding]::Unicode.GetBytes($script))
    dotnet (Join-Path $PSHOME 'pwsh.dll') -NoProfile -NonInteractive -OutputFormat Text -EncodedCommand $encoded |
        ConvertFrom-Json -AsHashtable
    if ($LASTEXITCODE) { throw "A shell failed on: $Commands" }
}

function Measure-Baseline([string] $Folder) {
    $seconds = (Invoke-Peer baseline.py $Folder | ConvertFrom-Json).seconds
    $features = $seconds.reduce + $seconds.features
    @{ Features = $features; Total = $features + $seconds.kmeans + $seconds.timing }
}

function Measure-Cat([string] $Folder) {
    @{ Seconds = (Measure-Command { sh -c 'cat "$0"/data/* > /dev/null' $Folder }).TotalSeconds }
}

function Write-Row([string] $Work, [hashtable] $Ours, [string] $Run, [string] $Peer, [double] $PeerSeconds) {
    [pscustomobject]@{
        Work        = $Work
        Run         = $Run
        Seconds     = $Ours[$Run]
        Peer        = $Peer
        PeerSeconds = $PeerSeconds
        TimesAsFast = $PeerSeconds / $Ours[$Run]
        Cost        = $Ours[$Run] / $PeerSeconds
        PeakMB      = $Ours.PeakMB
    }
}

$cleaning = 'Invoke-ScintillationNormalization | Remove-Rfi'
$sweep = 'Invoke-PulseClustering -ClusterCount (2..17) | Measure-ClusterToa'

if ('Features' -in $Part) {
    $archives = Get-Simulation $DataFolder --pulses 8192 --channels 128 --streamed --scintillation --rfi
    $features = "$(Get-Import $archives) | $cleaning | Get-PulseFeature"
    $baseline, $ours, $whole, $cat = Measure-InTurn @(
        { Measure-Baseline $archives }
        { Measure-Runs $features }
        { Measure-Runs "$features | $sweep" }
        { Measure-Cat $archives }
    )
    Write-Row 'Archives to features' $ours First baseline.py $baseline.Features
    Write-Row 'Archives to features' $ours Second baseline.py $baseline.Features
    Write-Row 'Archives to features' $ours Second cat $cat.Seconds
    Write-Row 'The whole job on them' $whole First baseline.py $baseline.Total
}

if ('Hour' -in $Part) {
    $hour = Get-Simulation $DataFolder --pulses 216704 --per-file 8192
    $features = "$(Get-Import $hour) | Invoke-ScintillationNormalization | Get-PulseFeature"
    $baseline, $ours = Measure-InTurn { Measure-Baseline $hour }, { Measure-Runs "$features | $sweep" }
    'First', 'Second' | ForEach-Object { Write-Row '216,704 pulses, k = 2..17' $ours $_ baseline.py $baseline.Total }
}

if ('Timing' -in $Part) {
    $polarized = Join-Path $DataFolder 'speed-polarized'
    if (-not (Test-Path -LiteralPath "$polarized/truth.json")) {
        Invoke-Peer make_campaign.py $polarized --pulses 4096 --per-file 128 --channels 128 --stokes AABBCRCI --rm 30
    }

    $cleaned = "$(Get-Import $polarized portrait.std) | Remove-Rfi"
    $plain, $wideband, $polarization, $both = Measure-InTurn @(
        { Measure-Runs "$cleaned | Measure-PulseToa" }
        { Measure-Runs "$cleaned | Measure-PulseToa -Wideband" }
        { Measure-Runs "$cleaned | Measure-PulseToa -Polarization" }
        { Measure-Runs "$cleaned | Measure-PulseToa -Wideband -Polarization" }
    )
    foreach ($run in 'First', 'Second') {
        Write-Row 'Timing -Wideband' $wideband $run 'without' $plain[$run]
        Write-Row 'Timing -Polarization' $polarization $run 'without' $plain[$run]
        Write-Row 'Timing with both' $both $run 'without' $plain[$run]
    }

    Import-Module $module
    $wide = Get-Simulation $DataFolder --pulses 2048 --channels 512 --streamed --scintillation --rfi
    $training = Get-Simulation $DataFolder --pulses 8192 --channels 128 --streamed --scintillation --rfi
    $model = Join-Path $DataFolder 'model.json'
    & ([scriptblock]::Create("$(Get-Import $training) | $cleaning")) |
        Get-PulseFeature | Invoke-PulseClustering | New-PulseStateModel | Export-PulseStateModel $model -Force
    $timing = "$(Get-Import $wide) | $cleaning | Measure-ClusterToa -Model $(Format-Quoted $model)"
    $ours = Measure-InTurn { Measure-Runs $timing }
    $length = (Import-PulseArchive -LiteralPath "$wide/data").Duration
    'First', 'Second' | ForEach-Object { Write-Row 'A model, 512 channels' $ours $_ 'its own length' $length }
}
