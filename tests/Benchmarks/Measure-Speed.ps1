#Requires -Version 7.6
<#
.SYNOPSIS
Times the pipeline beside baseline.py, cat and the observation's own length.

.DESCRIPTION
Seconds is the best of three runs inside one shell after a warm-up; the peers also get the best of three.
ColdSeconds and PeakMB are those of a new process that does the work once.
#>
param([Parameter(Mandatory)] [string] $DataFolder)

$ErrorActionPreference = 'Stop'
$WarningPreference = $ProgressPreference = 'SilentlyContinue'
. "$PSScriptRoot/Peers.ps1"
Import-Module "$PSScriptRoot/../../PulseStates.psd1"

function Get-Best([scriptblock] $Seconds) { (1..3 | ForEach-Object $Seconds | Measure-Object -Minimum).Minimum }

function Get-Import([string] $Folder) {
    $quoted = $Folder -replace "'", "''"
    "Import-PulseArchive -LiteralPath '$quoted/data' -Template '$quoted/template.std'"
}

function Measure-Baseline([string] $Folder) {
    $runs = 1..3 | ForEach-Object { (Invoke-Peer baseline.py $Folder | ConvertFrom-Json).seconds }
    @{
        Features = ($runs | ForEach-Object { $_.reduce + $_.features } | Measure-Object -Minimum).Minimum
        Total    = ($runs | ForEach-Object { $_.reduce + $_.features + $_.kmeans + $_.timing } | Measure-Object -Minimum).Minimum
    }
}

function Measure-Work([string] $Work, [string] $Commands, [Collections.IDictionary] $Peers) {
    $job = [scriptblock]::Create("$Commands | Out-Null")
    & $job
    $seconds = Get-Best { (Measure-Command $job).TotalSeconds }
    $cold = Invoke-Cold "$job"
    foreach ($peer in $Peers.GetEnumerator()) {
        [pscustomobject]@{
            Work = $Work; Peer = $peer.Key; Seconds = $seconds; PeerSeconds = $peer.Value; Ratio = $peer.Value / $seconds; ColdSeconds = $cold.Seconds; PeakMB = $cold.PeakMB
        }
    }
}

$cleaning = 'Invoke-ScintillationNormalization | Remove-Rfi'
$sweep = 'Invoke-PulseClustering -ClusterCount (2..17) | Measure-ClusterToa'

$archives = Get-Simulation $DataFolder --pulses 8192 --channels 128 --scintillation --rfi
$baseline = Measure-Baseline $archives
$cat = Get-Best { (Measure-Command { sh -c 'cat "$0"/data/* > /dev/null' $archives }).TotalSeconds }
Measure-Work 'Archives to features' "$(Get-Import $archives) | $cleaning | Get-PulseFeature" ([ordered]@{ 'baseline.py' = $baseline.Features; cat = $cat })
Measure-Work 'The whole job on them' "$(Get-Import $archives) | $cleaning | Get-PulseFeature | $sweep" @{ 'baseline.py' = $baseline.Total }

$hour = Get-Simulation $DataFolder --pulses 216704 --per-file 8192
Measure-Work 'An hour, k = 2..17' "$(Get-Import $hour) | Invoke-ScintillationNormalization | Get-PulseFeature | $sweep" @{ 'baseline.py' = (Measure-Baseline $hour).Total }

$wide = Get-Simulation $DataFolder --pulses 2048 --channels 512 --scintillation --rfi
$model = Join-Path $DataFolder 'model.json'
& ([scriptblock]::Create("$(Get-Import $archives) | $cleaning")) | Get-PulseFeature | Invoke-PulseClustering | New-PulseStateModel | Export-PulseStateModel $model -Force
$timing = "Measure-ClusterToa -Model (Import-PulseStateModel '$($model -replace "'", "''")')"
Measure-Work 'A model, 512 channels' "$(Get-Import $wide) | $cleaning | $timing" @{ 'its own length' = (Import-PulseArchive -LiteralPath "$wide/data").Duration }
