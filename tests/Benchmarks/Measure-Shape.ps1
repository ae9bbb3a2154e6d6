#Requires -Version 7.6
<#
.SYNOPSIS
Counts the days on which ShapeDeviation finds a change of the trailing component, at a limit that 1 % of ordinary days pass.

.DESCRIPTION
Each day has 2,048 pulses of make_observation.py's jitter family. The files take 2 GB.
#>
param([Parameter(Mandatory)] [string] $DataFolder)

$ErrorActionPreference = 'Stop'
$WarningPreference = $ProgressPreference = 'SilentlyContinue'
. "$PSScriptRoot/Peers.ps1"
Import-Module "$PSScriptRoot/../../PulseStates.psd1"

function Import-Day([int] $Count, [double] $Trailing, [int] $Seed) {
    $folder = Join-Path $DataFolder "shape_${Count}_${Trailing}_$Seed"
    if (-not (Test-Path -LiteralPath ('{0}/day{1:0000}.npy' -f $folder, ($Count - 1)))) {
        /usr/bin/python3 "$PSScriptRoot/make_shape_days.py" "$Shared/tools" $folder $Count 2048 "$Trailing" $Seed
    }
    Import-PulseArchive -LiteralPath $folder -Period 0.016
}

$model = New-PulseStateModel -Observation (Import-Day 30 1 -Seed 1)
$cases = [ordered]@{ 'ordinary' = Import-Day 300 1 -Seed 2; '+10 %' = Import-Day 100 1.1 -Seed 3; '-10 %' = Import-Day 100 0.9 -Seed 4 }
$limit = $null
foreach ($case in $cases.GetEnumerator()) {
    $toas = $case.Value | Measure-ClusterToa -Model $model
    $deviations = $toas.ShapeDeviation | Sort-Object
    $limit ??= $deviations[[int](0.99 * $deviations.Count) - 1]
    [pscustomobject]@{
        Days         = $case.Key
        Median       = $deviations[$deviations.Count / 2]
        Limit        = $limit
        'Over limit' = [double]@($deviations -gt $limit).Count / $deviations.Count
        Warned       = [double]@($toas | Where-Object Warnings).Count / $toas.Count
    }
}
