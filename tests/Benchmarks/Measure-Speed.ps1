#Requires -Version 7.6
<#
.SYNOPSIS
Times the pipeline in new processes, beside baseline.py, cat and the observation's own length.

.DESCRIPTION
Each process does its work twice. The first run is timed from before Import-Module. Every figure, the peers' too, is
the best of three processes. TimesAsFast is the peer's seconds over ours, and Cost is its inverse.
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

function Get-Least([double[]] $Values) { ($Values | Measure-Object -Minimum).Minimum }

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
    $runs = foreach ($process in 1..$ProcessCount) {
        dotnet (Join-Path $PSHOME 'pwsh.dll') -NoProfile -NonInteractive -OutputFormat Text -EncodedCommand $encoded |
            ConvertFrom-Json
        if ($LASTEXITCODE) { throw "A shell failed on: $Commands" }
    }
    @{ First = Get-Least $runs.First; Second = Get-Least $runs.Second; PeakMB = [int](Get-Least $runs.PeakMB) }
}

function Measure-Baseline([string] $Folder) {
    $runs = 1..$ProcessCount | ForEach-Object { (Invoke-Peer baseline.py $Folder | ConvertFrom-Json).seconds }
    @{
        Features = Get-Least $runs.ForEach{ $_.reduce + $_.features }
        Total    = Get-Least $runs.ForEach{ $_.reduce + $_.features + $_.kmeans + $_.timing }
    }
}

function Measure-Cat([string] $Folder) {
    $runs = 1..$ProcessCount | ForEach-Object { Measure-Command { sh -c 'cat "$0"/data/* > /dev/null' $Folder } }
    Get-Least $runs.TotalSeconds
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
    $baseline = Measure-Baseline $archives
    $ours = Measure-Runs "$(Get-Import $archives) | $cleaning | Get-PulseFeature"
    Write-Row 'Archives to features' $ours First baseline.py $baseline.Features
    Write-Row 'Archives to features' $ours Second baseline.py $baseline.Features
    Write-Row 'Archives to features' $ours Second cat (Measure-Cat $archives)
    $ours = Measure-Runs "$(Get-Import $archives) | $cleaning | Get-PulseFeature | $sweep"
    Write-Row 'The whole job on them' $ours First baseline.py $baseline.Total
}

if ('Hour' -in $Part) {
    $hour = Get-Simulation $DataFolder --pulses 216704 --per-file 8192
    $baseline = Measure-Baseline $hour
    $ours = Measure-Runs "$(Get-Import $hour) | Invoke-ScintillationNormalization | Get-PulseFeature | $sweep"
    'First', 'Second' | ForEach-Object { Write-Row '216,704 pulses, k = 2..17' $ours $_ baseline.py $baseline.Total }
}

if ('Timing' -in $Part) {
    $polarized = Join-Path $DataFolder 'speed-polarized'
    if (-not (Test-Path -LiteralPath "$polarized/truth.json")) {
        Invoke-Peer make_campaign.py $polarized --pulses 4096 --per-file 128 --channels 128 --stokes AABBCRCI --rm 30
    }

    $cleaned = "$(Get-Import $polarized portrait.std) | Remove-Rfi"
    $plain = Measure-Runs "$cleaned | Measure-PulseToa"
    foreach ($switches in '-Wideband', '-Polarization', '-Wideband -Polarization') {
        $ours = Measure-Runs "$cleaned | Measure-PulseToa $switches"
        'First', 'Second' | ForEach-Object { Write-Row "Timing $switches" $ours $_ 'without' $plain[$_] }
    }

    Import-Module $module
    $wide = Get-Simulation $DataFolder --pulses 2048 --channels 512 --streamed --scintillation --rfi
    $training = Get-Simulation $DataFolder --pulses 8192 --channels 128 --streamed --scintillation --rfi
    $model = Join-Path $DataFolder 'model.json'
    & ([scriptblock]::Create("$(Get-Import $training) | $cleaning")) |
        Get-PulseFeature | Invoke-PulseClustering | New-PulseStateModel | Export-PulseStateModel $model -Force
    $ours = Measure-Runs "$(Get-Import $wide) | $cleaning | Measure-ClusterToa -Model $(Format-Quoted $model)"
    $length = (Import-PulseArchive -LiteralPath "$wide/data").Duration
    'First', 'Second' | ForEach-Object { Write-Row 'A model, 512 channels' $ours $_ 'its own length' $length }
}
