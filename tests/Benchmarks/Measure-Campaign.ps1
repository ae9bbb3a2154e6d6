#Requires -Version 7.6
<#
.SYNOPSIS
Builds a template and a model from 30 epochs of make_campaign.py, times others with them, and scores them against the truth.

.DESCRIPTION
Ratio and 'DM ratio' are scatters over the yardstick's. For a wide band that is wideband.py, which is given the true
portrait; for a faulty receiver it is total intensity through a perfect one.

.PARAMETER Case
Which campaigns to run: all by default, which take 5 GB.
#>
param(
    [Parameter(Mandatory)] [string] $DataFolder,
    [string[]] $Case = '*'
)

$ErrorActionPreference = 'Stop'
$WarningPreference = 'SilentlyContinue'
$ProgressPreference = 'SilentlyContinue'
. "$PSScriptRoot/Peers.ps1"
Import-Module "$PSScriptRoot/../../PulseStates.psd1"

$hour = '--pulses 216 --rotations 1000'
$polarized = "$hour --channels 4 --stokes AABBCRCI --rm 30 --evolution 0 --dm-rms 0"
$faulty = '--angle-rms 20 --gain-rms 0.05'
$campaigns = [ordered]@{
    'hours'       = @{ Epochs = 200; Setup = $hour }
    'pulses'      = @{ Epochs = 300; Setup = '--pulses 512'; Training = '--pulses 1024' }
    'L band'      = @{ Epochs = 100; Setup = "$hour --band 1284 856 --channels 16 --dm-rms 1e-2" }
    'twostate'    = @{ Epochs = 100; Setup = "$hour --family twostate" }
    'faint'       = @{ Epochs = 100; Setup = '--pulses 216 --family faint' }
    'polar'       = @{ Epochs = 100; Setup = "$polarized $faulty"; Perfect = $polarized }
    'polar, wide' = @{ Epochs = 100; Setup = "$hour --channels 4 --stokes IQUV --rm 30 $faulty"; Perfect = "$hour --channels 4 --stokes IQUV --rm 30" }
}

function Get-Score([string] $Folder, [string] $TimFile) {
    $score = @{}
    foreach ($word in (Invoke-Peer score_campaign.py "$Folder/truth.json" $TimFile) -split ' ' -match '^[a-z_]+=') {
        $key, $value = $word -split '='
        $score[$key] = [double]$value
    }
    $score
}

function Get-PeerScore([string] $Folder) {
    if (-not (Test-Path -LiteralPath "$Folder/peer.tim")) { Invoke-Peer wideband.py $Folder "$Folder/peer.tim" }
    Get-Score $Folder "$Folder/peer.tim"
}

# Timing is a script block that turns the observations in $input into arrival times.
function Measure-Score([string] $Folder, [object] $Template, [scriptblock] $Timing) {
    $toas = Import-PulseArchive "$Folder/data" -Template $Template | & $Timing
    $toas | Export-PulseToa "$Folder/toas.tim" -Force
    (Get-Score $Folder "$Folder/toas.tim") + @{ warned = @($toas | Where-Object Warnings).Count }
}

foreach ($name in $campaigns.Keys.Where{ $key = $_; $Case.Where{ $key -like $_ } }) {
    $campaign = $campaigns[$name]
    $training = Get-Campaign $DataFolder "--epochs 30 $($campaign.Training ?? $campaign.Setup) --seed 1"
    $folder = Get-Campaign $DataFolder "--epochs $($campaign.Epochs) $($campaign.Setup) --seed 2"
    $days = Import-PulseArchive "$training/data"
    $template = $days | New-PulseTemplate

    $isPolarized = $campaign.ContainsKey('Perfect')
    $fit = @{ Wideband = $campaign.Setup -notmatch '--dm-rms 0( |$)'; Polarization = $isPolarized }
    $reference = $isPolarized ? (Get-Campaign $DataFolder "--epochs $($campaign.Epochs) $($campaign.Perfect) --seed 2") : $folder
    $yardstick = $fit.Wideband ? (Get-PeerScore $reference) : (Measure-Score $reference "$reference/template.std" { $input | Measure-PulseToa })

    $model = New-PulseStateModel -Observation $days @fit
    $timings = [ordered]@{
        'band average' = { $input | Measure-PulseToa }
        'portrait'     = { $input | Measure-PulseToa @fit }
        'model'        = { $input | Measure-ClusterToa -Model $model }
    }
    foreach ($timing in $timings.GetEnumerator()) {
        $score = Measure-Score $folder $template $timing.Value
        [pscustomobject]@{
            Campaign         = $name
            Timing           = $timing.Key
            'Scatter (us)'   = $score.scatter_us
            Ratio            = $score.scatter_us / $yardstick.scatter_us
            Promised         = $timing.Key -eq 'model' ? $model.ScatterRatio : $null
            'Over quoted'    = $score.scatter_over_quoted
            'DM ratio'       = $score.dm_scatter ? $score.dm_scatter / $yardstick.dm_scatter : $null
            'DM over quoted' = $score.dm_scatter_over_quoted
            Warned           = $score.warned
        }
    }
}
