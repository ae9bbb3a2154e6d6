#Requires -Version 7.6
<#
.SYNOPSIS
Times each clusterer beside scikit-learn on the same features, then alone on a whole hour of pulses.

.DESCRIPTION
OursSeconds is the best of up to three runs after a warm-up. PeakMB is how far the warm-up raised the shell's working set.

.PARAMETER SkipPeer
Leaves out scikit-learn, which takes minutes.
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [string] $DataFolder,
    [string] $Python = '/usr/bin/python3',
    [switch] $SkipPeer
)

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
. "$PSScriptRoot/../Pester/Common.ps1"
. "$PSScriptRoot/Peers.ps1"

function Measure-Ours([PulseStates.PulseFeatureSet] $Features, [hashtable] $Settings) {
    $shell = [powershell]::Create()
    try {
        $null = $shell.AddCommand('Import-Module').AddArgument("$RepositoryRoot/PulseStates.psd1").Invoke()
        $shell.Commands.Clear()
        [GC]::Collect(2, 'Aggressive', $true, $true)
        $peak = $start = [Environment]::WorkingSet
        $clock = [Diagnostics.Stopwatch]::StartNew()
        $run = $shell.AddCommand('Invoke-PulseClustering').AddParameters($Settings + @{ InputObject = $Features }).BeginInvoke()
        do {
            $done = $run.AsyncWaitHandle.WaitOne(20)
            $peak = [Math]::Max($peak, [Environment]::WorkingSet)
        } until ($done)
        $result = $shell.EndInvoke($run)
    }
    finally { $shell.Dispose() }

    $seconds = 1..($clock.Elapsed.TotalSeconds -lt 1 ? 3 : 1) | ForEach-Object {
        (Measure-Command { $Features | Invoke-PulseClustering @Settings -WarningAction Ignore -ProgressAction Ignore }).TotalSeconds
    }
    @{ Result = $result; Seconds = ($seconds | Measure-Object -Minimum).Minimum; PeakMB = [int](($peak - $start) / 1MB) }
}

function Measure-Peer([PulseStates.PulseFeatureSet] $Features, [string] $Algorithm) {
    $values = [double[]]($Features.Amplitude + $Features.Width + $Features.Position + $Features.Energy)
    $bytes = [byte[]]::new(8 * $values.Length)
    [Buffer]::BlockCopy($values, 0, $bytes, 0, $bytes.Length)
    [IO.File]::WriteAllBytes("$scratch/features.bin", $bytes)
    & $Python "$PSScriptRoot/cluster_peer.py" $Algorithm "$scratch/features.bin" | ConvertFrom-Json
}

function Measure-Work([string] $Name, [PulseStates.PulseFeatureSet] $Features, [string] $Algorithm, [switch] $Alone) {
    $settings = @{ Algorithm = $Algorithm } + ($Algorithm -eq 'KMeans' ? @{ ClusterCount = 2..17 } : @{})
    $ours = Measure-Ours $Features $settings
    $peer = $Alone -or $SkipPeer ? $null : (Measure-Peer $Features $Algorithm)
    $last = $ours.Result[$ours.Result.Count - 1]
    $agreement = if ($peer.inertia) {
        $ratios = 0..15 | ForEach-Object { $ours.Result[$_].Inertia / $peer.inertia[$_] } | Measure-Object -Minimum -Maximum
        [string]::Format([cultureinfo]::InvariantCulture, "inertia {0:F3} to {1:F3} of the peer's", $ratios.Minimum, $ratios.Maximum)
    }
    elseif ($peer) { "clusters $($last.ClusterCount) and $($peer.clusters), noise points $($last.NoiseCount) and $($peer.noise)" }

    [pscustomobject]@{
        Work        = [string]::Format([cultureinfo]::InvariantCulture, '{0}, {1:N0} pulses', $Name, $Features.PulseCount)
        Peer        = $peer ? 'scikit-learn' : $null
        OursSeconds = $ours.Seconds
        PeerSeconds = $peer.seconds
        Ratio       = $peer ? $peer.seconds / $ours.Seconds : $null
        PeakMB      = $ours.PeakMB
        Agreement   = $agreement
    }
}

$scratch = [IO.Directory]::CreateTempSubdirectory('pulsestates-').FullName
try {
    $observation = Get-Simulation $DataFolder --pulses 216704 --per-file 8192
    $hour = Import-PulseArchive -LiteralPath "$observation/data" -Template "$observation/template.std"
    $all = $hour | Get-PulseFeature

    Measure-Work 'K-means, k = 2..17' $all KMeans
    foreach ($case in ('DBSCAN', 'Dbscan', 40000), ('OPTICS', 'Optics', 20000), ('Mean Shift', 'MeanShift', 5000)) {
        $name, $algorithm, $count = $case
        Measure-Work $name (@($hour | Split-PulseObservation -PulseCount $count)[0] | Get-PulseFeature) $algorithm
        Measure-Work $name $all $algorithm -Alone
    }
}
finally { Remove-Item -LiteralPath $scratch -Recurse -Force }
