#Requires -Version 7.6
<#
.SYNOPSIS
Trains a model on each family of make_observation.py, times fresh epochs with it, and scores them against the truth.
#>
param(
    [Parameter(Mandatory)] [string] $DataFolder,
    [string[]] $Family = ('jitter', 'twostate', 'faint', 'steady'),
    [int] $EpochCount = 1600
)

$ErrorActionPreference = 'Stop'
$WarningPreference = 'SilentlyContinue'
$ProgressPreference = 'SilentlyContinue'
. "$PSScriptRoot/Peers.ps1"
Import-Module "$PSScriptRoot/../../PulseStates.psd1"

function Import-Simulation([string] $Folder) {
    Import-PulseArchive "$Folder/data" -Template "$Folder/template.std"
}

function New-Model([string] $Name, [int] $PulseCount) {
    Import-Simulation (Get-Simulation $DataFolder --family $Name --pulses $PulseCount --per-file 6000) |
        Invoke-ScintillationNormalization | Get-PulseFeature | Invoke-PulseClustering -ClusterCount 7 | New-PulseStateModel
}

function Get-Epochs([string] $Name, [double] $Noise = 1) {
    Get-Simulation $DataFolder --family $Name --pulses 500 --per-file 500 --epochs $EpochCount --shift-rms 30e-6 --seed 2 --noise "$Noise"
}

function Measure-Score([string] $Folder, [hashtable] $Timing) {
    $observations = Import-Simulation $Folder
    $toas = $Timing ? ($observations | Measure-ClusterToa @Timing) : ($observations | Measure-PulseToa)
    $toas | Export-PulseToa "$Folder/toas.tim" -Force
    $words = (Invoke-Peer score_toas.py "$Folder/truth.json" "$Folder/toas.tim") -split ' ' -match '^[a-z_]+='
    $score = @{ warned = @($toas | Where-Object Warnings).Count }
    $words | ForEach-Object { $key, $value = $_ -split '='; $score[$key] = $value -eq 'nan' ? [double]::NaN : [double]$value }
    $score
}

foreach ($name in $Family) {
    $model, $small = (New-Model $name 60000), (New-Model $name 300)
    $epochs = Get-Epochs $name
    $conventional = Measure-Score $epochs
    $cases = [ordered]@{
        'conventional'    = $conventional
        'calibrated'      = Measure-Score $epochs @{ Model = $model }
        'paper'           = Measure-Score $epochs @{ Model = $model; Weighting = 'Paper' }
        '300 to train on' = Measure-Score $epochs @{ Model = $small }
    }
    if ($name -eq 'jitter') {
        0.7, 1.5 | ForEach-Object { $cases["noise $_"] = Measure-Score (Get-Epochs $name $_) @{ Model = $model } }
    }

    foreach ($case in $cases.GetEnumerator()) {
        [pscustomobject]@{
            Family        = $name
            Timing        = $case.Key
            Predicted     = @{ calibrated = $model.ScatterRatio; '300 to train on' = $small.ScatterRatio }[$case.Key]
            Scatter       = $case.Key -like 'noise*' ? $null : $case.Value.scatter_us / $conventional.scatter_us
            'Over quoted' = $case.Value.scatter_over_quoted
            Slope         = $case.Value.slope
            'Move (us)'   = $case.Key -like 'noise*' ? $case.Value.offset_us - $cases.calibrated.offset_us : $null
            Warned        = $case.Value.warned
        }
    }
}

$real = Import-PulseArchive "$Shared/data/J2145-guppi-820-16s-subints.ar" -Template "$Shared/data/J2145-guppi-820-template-15y.sm"
$real, (Import-PulseArchive "$Shared/data/sp-B1839-04-wsrt-4165.fits") | Invoke-ScintillationNormalization | Get-PulseFeature |
    Invoke-PulseClustering -ClusterCount 7 | New-PulseStateModel |
    ForEach-Object { [pscustomobject]@{ Family = $_.Source; Timing = "real: $($_.Kind)"; Predicted = $_.ScatterRatio } }
